# Simulates the trials. Times are whole months, so gates, deaths, censorings and the horizon all tie.
source("R/fixture.R")
set.seed(1)

simulate <- function(n, arms, consent = FALSE, both_strata = FALSE) {
  age <- round(rnorm(n, 60, 9))
  sex <- rbinom(n, 1, 0.45)
  marker <- round(rnorm(n), 1)
  frailty <- exp(0.04 * (age - 60) + 0.3 * sex)
  arm <- if (arms == 1) rep("A1", n) else ifelse(runif(n) < plogis(0.7 + 0.03 * (age - 60)), "A1", "A2")
  early_death <- ceiling(rexp(n, frailty / 30))
  assessed <- floor(rexp(n, 1 / 8))
  responds <- !both_strata | runif(n) < 0.55
  agrees <- !consent | runif(n) < plogis(1.6 - 0.05 * assessed - 0.4 * sex)
  randomized <- assessed + consent * sample(0:3, n, TRUE)
  stage2 <- paste0(ifelse(responds, "B", "C"), ifelse(runif(n) < 0.6, 1, 2))
  later_death <- assessed + floor(rexp(n, frailty * exp(0.6 * marker + 0.4 * (stage2 == "B2") + 0.5 * !agrees) / 18))
  death <- pmax(1, ifelse(assessed <= early_death, later_death, early_death))
  censoring <- ceiling(runif(n, 0, 75) / frailty^0.5)
  time <- pmin(death, censoring)
  seen <- assessed <= pmin(early_death, time)
  again <- seen & agrees & randomized <= time
  toxicity <- sample(0:6, n, TRUE)
  progression <- toxicity + ceiling(rexp(n, frailty / 15))

  data.frame(
    arm, time, died = as.integer(death <= censoring), age, sex,
    response = as.integer(seen & responds), responseTime = ifelse(seen & responds, assessed, NA),
    consent = ifelse(seen & responds, as.integer(agrees), NA),
    stage2 = ifelse(again, stage2, NA), stage2Time = ifelse(again, randomized, NA), marker = ifelse(again, marker, NA),
    toxicity = pmin(toxicity, time), progression = ifelse(progression <= time, progression, NA)
  )
}

write_fixture("trial-responders", simulate(250, arms = 2))
write_fixture("trial-consent", simulate(250, arms = 1, consent = TRUE))
write_fixture("trial-strata", simulate(220, arms = 2, both_strata = TRUE))
