# Working models from lm, glm, optim, loess and mgcv. Rows of weight zero are only predicted.
source("R/fixture.R")
set.seed(2)
n <- 140
d <- data.frame(a = round(rnorm(n), 2), b = round(runif(n, -2, 2), 1))
d$weight <- sample(c(0, 1, 1.5, 2, 3.5), n, TRUE, c(1, 3, 2, 2, 1))
signal <- 1.5 * sin(2 * d$a) + 0.7 * d$b^2 - 1
d$y <- round(signal + rnorm(n, sd = 0.7), 2)
d$binary <- rbinom(n, 1, plogis(signal))
d$separated <- as.integer(d$a + 0.3 * d$b > 0.2)
fitted <- d[d$weight > 0, ]
fitted$unit_weight <- fitted$weight / mean(fitted$weight)

held_out <- function(i) predict(lm(y ~ a + b, d[-i, ], weights = weight), d[i, ])

# The maximum of the log likelihood plus half the log determinant of the information, from its values alone.
firth <- function(y) {
  x <- cbind(1, fitted$a, fitted$b)

  loss <- function(beta) {
    eta <- drop(x %*% beta)
    information <- crossprod(x, x * fitted$weight * dlogis(eta))
    -sum(fitted$weight * plogis((2 * y - 1) * eta, log.p = TRUE)) - determinant(information)$modulus[1] / 2
  }

  gradient <- function(beta) apply(diag(1e-5, 3), 1, function(step) loss(beta + step) - loss(beta - step)) / 2e-5
  beta <- optim(c(0, 0, 0), loss, gradient, method = "BFGS", control = list(reltol = 1e-15, maxit = 1000))$par
  for (polish in 1:5) beta <- beta - solve(optimHess(beta, loss, gradient), gradient(beta))
  beta
}

local_linear <- function(formula, span) {
  unname(predict(loess(formula, fitted, weight, span = span, degree = 1, surface = "direct"), d))
}

additive <- function(response, family, terms = c("a", "b"), sp = NULL) {
  formula <- reformulate(sprintf("s(%s, bs = 'cr')", terms), response)
  suppressWarnings(mgcv::gam(formula, family, fitted, unit_weight, method = "REML", sp = sp))
}

# The binomial fit in one predictor whose smoothing parameter the Fellner-Schall update leaves unchanged.
fixed_point <- function() {
  sp <- 1

  for (iteration in 1:30) {
    fit <- additive("binary", binomial, "a", sp)
    beta <- coef(fit)[-1]
    sp <- (sum(fit$edf) - 2) / drop(beta %*% fit$smooth[[1]]$S[[1]] %*% beta)
  }

  fit
}

predicted <- function(fit) {
  lapply(predict(fit, d, type = "response", se.fit = TRUE), function(values) signif(as.vector(values), 7))
}

gams <- list(y = additive("y", gaussian), binary = additive("binary", binomial), fixedPoint = fixed_point())

write_fixture("models", list(
  data = d,
  linear = unname(predict(lm(y ~ a + b, d, weights = weight), d)),
  heldOut = unname(sapply(1:n, held_out)),
  logistic = unname(coef(glm(binary ~ a + b, quasibinomial, d, weight, control = glm.control(epsilon = 1e-14)))),
  firth = list(binary = firth(fitted$binary), separated = firth(fitted$separated)),
  loess = list(one = local_linear(y ~ a, 0.3), two = local_linear(y ~ a + b, 0.75)),
  additive = lapply(gams, predicted)
))
