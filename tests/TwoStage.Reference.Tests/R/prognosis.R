# The working model of `efficient`: one Cox fit to an arm, with a penalty of beta^2 / 2 on each coefficient.
source("R/spells.R")
source("R/stages.R")

# Centred among some rows, and divided by the standard deviation (divisor n) unless there are only two values.
standardized <- function(x, among) {
  apply(x, 2, function(column) {
    centred <- column - mean(column[among])
    centred / if (length(unique(column[among])) == 2) diff(range(column[among])) else sqrt(mean(centred[among]^2))
  })
}

# Returns the cumulative baseline hazard, and the relative hazards under the regime at entry and after each gate.
prognosis <- function(regime) {
  gates <- regime$gates
  everyone <- standardized(cbind(regime$trial$age, regime$trial$sex), regime$rows)
  entry <- everyone[regime$rows, ]
  died <- regime$d$died == 1 & regime$d$time <= horizon

  # A gate's covariates are standardized over the stages that follow it, so a patient counts once for each.
  brought <- lapply(seq_along(gates), function(g) {
    stages <- unlist(lapply(g:length(gates), function(later) which(reached(regime, g) & reached(regime, later))))
    x <- cbind(1, standardized(gates[[g]]$brings, stages))
    replace(x, is.na(x), 0)
  })

  # The terms of some patients, given for each gate whether they are past it and their treatment's code.
  columns <- function(patients, past, code) {
    do.call(cbind, c(list(entry[patients, ]), lapply(seq_along(gates), function(g) {
      own <- brought[[g]][patients, ] * past(g)
      products <- cbind(own, entry[patients, ] * past(g))
      cbind(own, if (sum(died & reached(regime, g)) >= 10 * ncol(products)) products * code(g))
    })))
  }

  spells <- spells_of(regime, horizon)
  i <- spells$patient
  x <- columns(i, function(g) gates[[g]]$time[i] <= spells$opens, function(g) ifelse(gates[[g]]$stayed[i], 0.25, -0.25))
  y <- Surv(spells$start, spells$stop, spells$event)
  beta <- coef(coxph(y ~ ridge(x, theta = 1, scale = FALSE), ties = "breslow", eps = 1e-11))
  risk <- exp(drop(x %*% beta))
  hazard <- sapply(1:horizon, function(u) sum(spells$event[spells$stop == u]) / sum(risk[spells$start < u & u <= spells$stop]))
  after <- function(stage) columns(seq_len(nrow(entry)), function(g) g <= stage & reached(regime, g), function(g) 0.25)

  list(
    cumulative = function(time) c(0, cumsum(hazard))[findInterval(time, 1:horizon) + 1],
    at_entry = exp(drop(everyone %*% beta[1:2])),
    after = function(stage) exp(drop(after(stage) %*% beta))
  )
}
