# aipw, with a separate least-squares fit for every gate, and for every stage at every censoring time.
# The influence holds the regressions and the censoring curve fixed.
source("R/stages.R")

# Predictions for all rows from those in `among`; their mean with under five a column, and NA with none.
regress <- function(x, h, weight, among) {
  among <- among & weight > 0
  if (sum(among) < 5 * ncol(x)) return(rep(weighted.mean(h[among], weight[among]), nrow(x)))
  beta <- lm.wfit(x[among, ], h[among], weight[among])$coefficients
  drop(x %*% replace(beta, is.na(beta), 0))
}

aipw <- function(regime, at) {
  n <- nrow(regime$d)
  on_death <- function(time) if (is.na(at)) pmin(time, horizon) else as.numeric(time > at)
  h <- on_death(regime$d$time)
  censoring <- censoring_of(regime$U, regime$complete, 1)
  weight <- censoring$w * weight_of(regime, regime$ones)(horizon)
  v <- lapply(seq_along(regime$gates), function(g) regress(known_in(regime, g), h, weight, reached(regime, g)))

  m <- sapply(censoring$times, function(u) {
    stage <- stage_at(regime, u)
    later <- regime$U > u
    predicted <- rep(NA, n)
    for (s in unique(stage)) predicted[stage == s] <- regress(known_in(regime, s), h, weight, later & stage == s)[stage == s]
    predicted[is.na(predicted)] <- weighted.mean(h[later], weight[later])
    replace(predicted, is.na(predicted), on_death(u))
  })

  terms <- function(case) {
    Q <- weight_of(regime, case)
    imbalance <- gate_imbalances(regime, censoring, case)
    term <- censoring$w * Q(horizon) * h
    for (g in seq_along(v)) term <- term - ifelse(reached(regime, g), imbalance[[g]] * v[[g]], 0)
    for (k in seq_along(censoring$times)) term <- term + censoring$dM[, k] * Q(censoring$times[k]) * m[, k] / censoring$K[k]
    term
  }

  value <- mean(terms(regime$ones))
  list(value = value, terms = (derivative_of_sum(regime, terms) - value * seq_along(regime$ones) %in% regime$rows) / n)
}

designs <- c("responders known", "responders", "strata known", "consent known constant-consent", "consent logistic-consent")
write_fixture("aipw", answers("aipw", designs, c(12, NA), aipw))
