# wkm by its formula, and efficient: wkm less its projection on two columns.
source("R/prognosis.R")

# The weighted Kaplan-Meier curve at months 0 to the horizon.
wkm_curve <- function(regime, case) {
  Q <- weight_of(regime, case)
  hazard <- function(u) weighted.mean(regime$d$died * (regime$d$time == u), case[regime$rows] * Q(u) * (regime$d$time >= u))
  cumprod(c(1, 1 - sapply(1:horizon, hazard)))
}

wkm <- differentiated(function(regime, at, case) {
  curve <- wkm_curve(regime, case)
  if (is.na(at)) sum(curve[1:horizon]) else curve[at + 1]
})

efficient <- function(regime, at) {
  model <- prognosis(regime)
  censoring <- censoring_of(regime$U, regime$complete, 1)
  curve <- wkm_curve(regime, regime$ones)
  S <- function(time) curve[findInterval(time, 1:horizon) + 1]
  left <- function(time) if (is.na(at)) horizon - time else as.numeric(time <= at)

  # A function of t: at the time asked for, or averaged over eight midpoints from a start to the horizon.
  averaged <- function(start, f) {
    if (is.na(at)) rowMeans(sapply(1:8, function(k) f(start + (k - 0.5) / 8 * (horizon - start)))) else f(at)
  }

  # A gate comes before the deaths in its month, so a stage's hazard and S(G) start just before it.
  outlives <- function(start, risk) {
    averaged(start, function(t) exp(-risk * (model$cumulative(t) - model$cumulative(start - 0.5))))
  }

  at_entry <- outlives(0, model$at_entry)
  starts <- lapply(regime$gates, function(gate) pmin(gate$time, horizon))
  p <- cbind(at_entry[regime$rows], sapply(seq_along(starts), function(g) outlives(starts[[g]], model$after(g))))
  gain <- Map(function(G, g) left(G) * (p[, g + 1] - averaged(G, S) / S(G - 0.5)), starts, seq_along(starts))

  centred <- sapply(seq_along(censoring$times), function(k) {
    u <- censoring$times[k]
    now <- p[cbind(seq_len(nrow(p)), stage_at(regime, u) + 1)]
    left(u) * (now - weighted.mean(now, weight_of(regime, regime$ones)(u) * censoring$at_risk[, k]))
  })

  later <- function(case) {
    Q <- weight_of(regime, case)
    term <- Reduce(`+`, Map(`*`, gate_imbalances(regime, censoring, case), gain))
    for (k in seq_along(censoring$times)) term <- term - censoring$dM[, k] * Q(censoring$times[k]) * centred[, k] / censoring$K[k]
    term
  }

  in_arm <- seq_along(regime$ones) %in% regime$rows
  first <- (in_arm - mean(in_arm)) * (at_entry - mean(at_entry))
  start <- wkm(regime, at)
  f <- start$terms * length(in_arm)
  fit <- lm(f ~ 0 + first + derivative_of_sum(regime, later))
  r <- residuals(fit) / (1 - pmin(hatvalues(fit), 0.5))
  list(value = start$value - mean(f - r), terms = (r - mean(r)) / length(r))
}

designs <- c("responders known", "responders", "strata known", "consent logistic-consent")
write_fixture("wkm", answers("wkm", c("responders", "consent constant-consent", "consent logistic-consent"), c(12, NA), wkm))
write_fixture("efficient", answers("efficient", designs, c(12, NA), efficient))
