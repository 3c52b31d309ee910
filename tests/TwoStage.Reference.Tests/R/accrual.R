# Estimators of quality-adjusted time. Every variance comes from perturbing case weights.
source("R/weights.R")
library(survival)
utility <- c(TOX = 0.5, TWiST = 1, REL = 0.25)

# The times at which each patient enters TOX, TWiST and REL, and the end of follow-up.
state_limits <- function(d) cbind(0, d$toxicity, ifelse(is.na(d$progression), d$time, d$progression), d$time)

accrued <- function(d, u) {
  limits <- pmin(state_limits(d), u)
  drop((limits[, -1] - limits[, -4]) %*% utility)
}

# w under a Cox model in the state just before each time and the covariates, with K = exp(-Breslow hazard).
# A complete patient stops half a month early, since deaths and the horizon come before censorings.
cox_weights <- function(regime, case) {
  limits <- pmin(state_limits(regime$d), regime$U - 0.5 * regime$complete)
  kept <- limits[, -4] < limits[, -1]
  patient <- row(kept)[kept]
  start <- limits[, -4][kept]
  stop <- limits[, -1][kept]
  event <- !regime$complete[patient] & stop == regime$U[patient]
  x <- cbind(outer(col(kept)[kept], 2:3, "=="), regime$d$age[patient] - 60, regime$d$sex[patient])
  control <- coxph.control(eps = 1e-12, toler.chol = 1e-13)
  beta <- agreg.fit(x, Surv(start, stop, event), NULL, NULL, NULL, control, case[patient], "breslow", NULL)$coefficients
  exposed <- exp(drop(x %*% beta)) * (outer(start, 1:horizon, "<") & outer(stop, 1:horizon, ">="))
  hazard <- colSums(case[patient] * event * outer(stop, 1:horizon, "==")) / pmax(colSums(case[patient] * exposed), 1e-300)
  regime$complete * exp(drop(rowsum(exposed %*% hazard, patient)))
}

final_weights <- function(regime, case) {
  own <- case[regime$rows]
  w <- if ("cox-censoring" %in% regime$design) cox_weights(regime, own) else censoring_of(regime$U, regime$complete, own)$w
  own * w * weight_of(regime, case)(horizon)
}

# A second stage or a propensity normalizes. Otherwise the mean is over the arm.
denominator <- function(regime, case, weight) {
  if (!"one-stage" %in% regime$design || "propensity" %in% regime$design) sum(weight) else sum(case[regime$rows])
}

bang_tsiatis <- function(regime, at, case) {
  weight <- final_weights(regime, case)
  sum(weight * accrued(regime$d, horizon)) / denominator(regime, case, weight)
}

ipcw <- function(regime, at, case) {
  weight <- final_weights(regime, case)
  1 - sum(weight * (accrued(regime$d, horizon) <= at)) / denominator(regime, case, weight)
}

zhao_tian <- function(regime, at, case) {
  own <- case[regime$rows]
  censoring <- censoring_of(regime$U, regime$complete, own)
  Q <- weight_of(regime, case)
  weight <- final_weights(regime, case)

  correction <- sapply(seq_along(censoring$times), function(k) {
    M <- accrued(regime$d, censoring$times[k])
    now <- own * Q(censoring$times[k])
    sum(now * censoring$censored[, k] * (M - weighted.mean(M, now * censoring$at_risk[, k]))) / censoring$K[k]
  })

  (sum(weight * accrued(regime$d, horizon)) + sum(correction)) / denominator(regime, case, weight)
}

zhao_tsiatis <- function(regime, at, case) {
  own <- case[regime$rows]
  passed <- accrued(regime$d, horizon) > at
  limits <- state_limits(regime$d)
  # The time spent in each state before the amount reaches the threshold.
  spent <- sapply(1:3, function(s) pmin(limits[, s + 1] - limits[, s], pmax(0, at - accrued(regime$d, limits[, s])) / utility[s]))
  # The threshold is passed just after it is reached, so after any censoring at that time.
  end <- ifelse(passed, rowSums(spent) + 1e-6, regime$U)
  weight <- own * censoring_of(end, passed | regime$complete, own)$w * weight_of(regime, case)(end)
  sum(weight * passed) / denominator(regime, case, weight)
}

plain <- c("responders one-stage", "responders known", "responders")
modelled <- paste("responders", c("one-stage cox-censoring", "one-stage propensity", "cox-censoring propensity"))

write_fixture("accrual", c(
  answers("zhao-tian", plain, NA, differentiated(zhao_tian)),
  answers("zhao-tsiatis", plain, c(2, 10), differentiated(zhao_tsiatis)),
  answers("ipcw", c("responders", modelled), 10, differentiated(ipcw)),
  answers("bang-tsiatis", c("responders", "responders one-stage cox-censoring propensity"), NA, differentiated(bang_tsiatis))
))
