# What users build with the kit: the weighted log-rank score from survdiff, and regressions with their sandwich errors.
library(survival)
source("R/fixture.R")
trial <- read_trial("responders")
weighted <- survdiff(Surv(time, died) ~ arm, trial, rho = 1)

regression <- function(y, family) {
  fit <- glm(y ~ age + sex, family, trial, control = glm.control(epsilon = 1e-14))
  x <- model.matrix(fit)
  bread <- solve(crossprod(x, x * family()$variance(fitted(fit))))
  list(value = unname(coef(fit)), error = unname(sqrt(colSums(((x * (y - fitted(fit))) %*% bread)^2))))
}

write_fixture("kit", list(
  scores = weighted$obs - weighted$exp,
  linear = regression(trial$time, gaussian),
  logistic = regression(trial$died, binomial)
))
