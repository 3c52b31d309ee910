# The stage that each patient is in, and what is known there.
source("R/weights.R")

# The last gate passed by u, or 0.
stage_at <- function(regime, u) {
  stage <- rep(0, nrow(regime$d))
  for (g in seq_along(regime$gates)) stage[regime$gates[[g]]$time <= u] <- g
  stage
}

reached <- function(regime, g) regime$gates[[g]]$time <= horizon

# An intercept, the entry covariates, and what the gates on the way to a stage have brought.
known_in <- function(regime, stage) {
  on_the_way <- Filter(function(g) any(reached(regime, g) & reached(regime, stage)), seq_len(stage))
  do.call(cbind, c(list(1, regime$d$age, regime$d$sex), lapply(regime$gates[on_the_way], `[[`, "brings")))
}

# Q(G-) (factor - 1) / K(G-) at each gate, and 0 for a patient who does not reach it by the horizon.
gate_imbalances <- function(regime, censoring, case) {
  Q <- weight_of(regime, case)
  factor <- factors(regime, case)

  lapply(seq_along(factor), function(g) {
    G <- regime$gates[[g]]$time
    ifelse(reached(regime, g), Q(G, seq_len(g - 1)) * (factor[[g]] - 1) / censoring$before(G), 0)
  })
}

# The derivative of the sum of some terms, through each patient's own term and through the probabilities.
derivative_of_sum <- function(regime, terms) {
  derivatives(function(case) sum(case[regime$rows] * terms(case)), regime$ones)[, 1]
}
