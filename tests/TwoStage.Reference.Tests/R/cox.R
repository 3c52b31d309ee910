# coxph on weighted start-stop rows with tied times.
source("R/fixture.R")
library(survival)
set.seed(3)
n <- 120
d <- data.frame(a = round(rnorm(n), 1), b = rbinom(n, 1, 0.4), start = sample(0:8, n, TRUE), weight = sample(1:6, n, TRUE) / 2)
d$stop <- d$start + ceiling(rexp(n, exp(0.6 * d$a - 0.5 * d$b) / 7))
d$event <- rbinom(n, 1, 0.7)
fit <- coxph(Surv(start, stop, event) ~ a + b, d, weight, ties = "breslow", eps = 1e-11)
penalized <- coxph(Surv(start, stop, event) ~ ridge(a, b, theta = 5, scale = FALSE), d, weight, ties = "breslow", eps = 1e-11)
baseline <- survfit(fit, data.frame(a = 0, b = 0), ctype = 1, se.fit = FALSE)

write_fixture("cox", list(
  data = d,
  coefficients = unname(coef(fit)),
  ridge = unname(coef(penalized)),
  baseline = stepfun(baseline$time, c(0, baseline$cumhaz))(0:max(d$stop)),
  dfbeta = unname(t(residuals(fit, "dfbeta", weighted = TRUE)))
))
