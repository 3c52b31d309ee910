# wkm and wrse from survfit, on weighted start-stop rows with a robust variance.
source("R/spells.R")

curve_of <- function(regime, estimator) {
  spells <- spells_of(regime)
  spells$weight <- spell_weights(regime, spells, regime$ones)
  spells <- spells[spells$weight > 0, ]
  stype <- if (estimator == "wkm") 1 else 2
  fit <- survfit(Surv(start, stop, event) ~ 1, spells, weights = weight, id = id, robust = TRUE, stype = stype, ctype = 1)
  steps <- summary(fit)
  # With stype = 2, survival 3.5 reports the cumulative hazard's robust error as the curve's.
  errors <- if (stype == 1) steps$std.err else steps$surv * steps$std.chaz

  list(
    estimator = estimator, design = paste(regime$design, collapse = " "), regime = regime$label,
    times = steps$time, values = steps$surv, errors = errors
  )
}

responders <- regimes_of(c("responders", "known"))
strata <- regimes_of(c("strata", "known"))[c(2, 7)]
plain <- regimes_of(c("responders", "one-stage"))
wkm <- lapply(c(responders, strata, plain), curve_of, "wkm")
write_fixture("curves", c(wkm, lapply(responders[c(1, 4)], curve_of, "wrse")))
