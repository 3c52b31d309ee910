# Regimes, gates, censoring weights and influence, each as a plain function of the patients' case weights.
# A design is a set of words: the trial's name, then any of known, one-stage, constant-consent,
# logistic-consent, cox-censoring and propensity.
source("R/fixture.R")
horizon <- 24
known <- c(B1 = 0.6, B2 = 0.4, C1 = 0.6, C2 = 0.4)
exact <- glm.control(epsilon = 1e-14)

logistic <- function(x, y, case) glm.fit(cbind(1, x), y, case, family = quasibinomial(), control = exact)$fitted.values

# A gate has a time (Inf if not reached), who stayed, what it brings, and the probability of staying.
randomization <- function(d, rows, design, option) {
  reached <- substr(d$stage2, 1, 1) %in% substr(option, 1, 1)
  stayed <- d$stage2 %in% option
  share <- function(case) sum(case[rows][stayed]) / sum(case[rows][reached])

  list(
    time = ifelse(reached, d$stage2Time, Inf), stayed = stayed, brings = cbind(d$stage2Time, d$marker),
    probability = if ("known" %in% design) function(case) known[[option]] else share
  )
}

consent <- function(d, rows, design) {
  reached <- d$response == 1
  x <- if ("logistic-consent" %in% design) cbind(d$responseTime, d$age, d$sex) else matrix(0, nrow(d), 0)
  fitted <- function(case) logistic(x[reached, , drop = FALSE], d$consent[reached], case[rows][reached])

  list(
    time = ifelse(reached, d$responseTime, Inf), stayed = d$consent %in% 1, brings = cbind(d$responseTime),
    probability = function(case) replace(rep(1, nrow(d)), reached, fitted(case))
  )
}

propensity <- function(trial, rows) {
  fitted <- function(case) logistic(cbind(trial$age, trial$sex), seq_along(case) %in% rows, case)[rows]
  list(time = rep(0, length(rows)), stayed = TRUE, probability = fitted)
}

regimes_of <- function(design) {
  trial <- read_trial(design[1])
  options <- if ("one-stage" %in% design) character() else sort(unique(trial$stage2))
  choices <- c(list(sort(unique(trial$arm))), split(options, substr(options, 1, 1)))
  grid <- expand.grid(rev(choices), stringsAsFactors = FALSE)

  lapply(seq_len(nrow(grid)), function(r) {
    picks <- rev(unname(unlist(grid[r, ])))
    rows <- which(trial$arm == picks[1])
    d <- trial[rows, ]
    gates <- lapply(picks[-1], function(option) randomization(d, rows, design, option))
    if (any(endsWith(design, "-consent"))) gates <- c(list(consent(d, rows, design)), gates)
    if ("propensity" %in% design) gates <- c(list(propensity(trial, rows)), gates)

    list(
      label = paste(picks, collapse = "/"), design = design, trial = trial, rows = rows, d = d, gates = gates,
      ones = rep(1, nrow(trial)), U = pmin(d$time, horizon), complete = d$died == 1 | d$time >= horizon
    )
  })
}

factors <- function(regime, case) lapply(regime$gates, function(gate) gate$stayed / gate$probability(case))

# Q(u), as a function of one time or of a time for each patient. `among` limits it to some of the gates.
weight_of <- function(regime, case) {
  factor <- factors(regime, case)

  function(u, among = seq_along(factor)) {
    Q <- rep(1, nrow(regime$d))
    for (g in among) Q <- Q * ifelse(regime$gates[[g]]$time <= u, factor[[g]], 1)
    Q
  }
}

# The Kaplan-Meier curve of censoring. Deaths come first, so one that ties with a censoring is not at risk of it.
censoring_of <- function(U, complete, case) {
  times <- sort(unique(U[!complete]))
  censored <- outer(U, times, "==") & !complete
  at_risk <- censored | outer(U, times, ">")
  hazard <- colSums(case * censored) / colSums(case * at_risk)
  K <- cumprod(1 - hazard)
  before <- function(u) c(1, K)[findInterval(u, times, left.open = TRUE) + 1]

  list(
    times = times, censored = censored, at_risk = at_risk, K = K, before = before, w = complete / before(U),
    dM = censored - sweep(at_risk, 2, hazard, "*")
  )
}

# The derivative of each value with respect to each case weight, by central differences: patients by values.
derivatives <- function(values, ones, step = 1e-4) {
  slope <- function(i) (values(replace(ones, i, 1 + step)) - values(replace(ones, i, 1 - step))) / (2 * step)
  do.call(rbind, lapply(seq_along(ones), slope))
}

differentiated <- function(estimate) {
  function(regime, at) {
    value <- function(case) estimate(regime, at, case)
    list(value = value(regime$ones), terms = derivatives(value, regime$ones)[, 1])
  }
}

# Every regime's estimate and their covariance. `at` is a time or threshold, or NA for the mean.
answer <- function(estimator, design, at, estimate) {
  regimes <- regimes_of(design)
  fits <- lapply(regimes, estimate, at)

  list(
    estimator = estimator, design = paste(design, collapse = " "), horizon = horizon, at = at,
    regimes = I(sapply(regimes, `[[`, "label")), values = I(sapply(fits, `[[`, "value")),
    covariance = crossprod(sapply(fits, `[[`, "terms"))
  )
}

answers <- function(estimator, designs, ats, estimate) {
  under <- function(design) lapply(ats, function(at) answer(estimator, design, at, estimate))
  unlist(lapply(strsplit(designs, " "), under), recursive = FALSE)
}
