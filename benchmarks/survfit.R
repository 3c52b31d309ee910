# Four weighted Kaplan-Meier curves with robust errors, by R's survival package.
# Usage: Rscript survfit.R TRIAL.csv OUT.csv. Prints the seconds spent in survfit alone.
library(survival)
paths <- commandArgs(trailingOnly = TRUE)
trial <- read.csv(paths[1])
seconds <- 0
results <- NULL

for (arm in c("A1", "A2")) for (treatment in c("B1", "B2")) {
  own <- trial[trial$arm == arm, ]
  gated <- own$stage2 != ""
  stays <- own[own$stage2 == treatment, ]
  rows <- rbind(
    data.frame(id = own$id, start = 0, stop = ifelse(gated, own$stage2_time, own$time), event = own$event * !gated, weight = 1),
    data.frame(id = stays$id, start = stays$stage2_time, stop = stays$time, event = stays$event, weight = 2)
  )
  seconds <- seconds + system.time(
    fit <- survfit(Surv(start, stop, event) ~ 1, rows, weights = weight, id = id, robust = TRUE, timefix = FALSE)
  )[["elapsed"]]
  at <- findInterval(c(0.5, 1), fit$time)
  # A robust fit keeps the error of the curve itself, not of its log.
  results <- rbind(results, data.frame(group = paste0(arm, "/", treatment), at = c(0.5, 1), estimate = fit$surv[at], se = fit$std.err[at]))
}

write.csv(results, paths[2], row.names = FALSE)
cat(seconds, "\n")
