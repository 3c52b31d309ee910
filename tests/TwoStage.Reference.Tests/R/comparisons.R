# Log-rank tests and hazard ratios from coxph, on one weighted copy of the arm for each regime.
# With known probabilities the variance is coxph's own; with estimated ones it comes from perturbing case weights.
source("R/spells.R")
tight <- coxph.control(eps = 1e-12, toler.chol = 1e-13)

stacked <- function(regimes) {
  spells <- lapply(regimes, spells_of)
  weights <- function(case) unlist(Map(spell_weights, regimes, spells, list(case)))
  kept <- weights(regimes[[1]]$ones) > 0
  rows <- do.call(rbind, spells)[kept, ]

  list(
    rows = rows, y = Surv(rows$start, rows$stop, rows$event), weights = function(case) weights(case)[kept],
    indicators = outer(rows$regime, sapply(regimes, `[[`, "label"), "==") + 0, ones = regimes[[1]]$ones,
    known = any(c("known", "one-stage") %in% regimes[[1]]$design)
  )
}

cox <- function(copies, x, control) {
  coxph(copies$y ~ x, weights = copies$weights(copies$ones), cluster = copies$rows$id, ties = "breslow", control = control)
}

refit <- function(copies, x, case, control) {
  agreg.fit(x, copies$y, NULL, NULL, NULL, control, copies$weights(case), "breslow", NULL, nocenter = 0:1)
}

log_rank <- function(regimes) {
  copies <- stacked(regimes)
  null <- coxph.control(iter.max = 0)
  x <- copies$indicators[, -1, drop = FALSE]
  score <- function(case) colSums(copies$weights(case) * refit(copies, x, case, null)$residuals * x)
  terms <- derivatives(score, copies$ones)
  pivoted <- qr(terms, tol = 1e-6)
  free <- pivoted$pivot[seq_len(pivoted$rank)]
  u <- score(copies$ones)[free]
  statistic <- if (copies$known) cox(copies, x[, free], null)$rscore else u %*% solve(crossprod(terms[, free]), u)
  list(statistic = drop(statistic), freedom = length(free))
}

log_ratio <- function(regimes, adjusted) {
  copies <- stacked(regimes)
  x <- cbind(copies$indicators[, 1], if (adjusted) cbind(copies$rows$age, copies$rows$sex))
  fit <- cox(copies, x, tight)
  beta <- function(case) refit(copies, x, case, tight)$coefficients[1]
  variance <- if (copies$known) fit$var[1, 1] else sum(derivatives(beta, copies$ones)^2)
  list(value = unname(coef(fit)[1]), error = sqrt(variance))
}

comparison <- function(design, ...) {
  regimes <- regimes_of(strsplit(design, " ")[[1]])

  pair <- function(two) {
    both <- regimes[two]

    list(
      group = both[[1]]$label, versus = both[[2]]$label,
      logRank = log_rank(both), plain = log_ratio(both, FALSE), adjusted = log_ratio(both, TRUE)
    )
  }

  list(design = design, logRank = log_rank(regimes), pairs = lapply(list(...), pair))
}

write_fixture("comparisons", list(
  comparison("responders one-stage", 2:1),
  comparison("responders known", 2:1, c(3, 1), c(4, 1), 4:3),
  comparison("strata known", 2:1, c(4, 1), c(7, 2)),
  comparison("responders", 2:1, c(4, 1)),
  comparison("consent logistic-consent", 2:1)
))
