# Sets the precision of efficient at the last visit against geepack's, on the same simulated trials.
# Both are told that the second treatments were equally likely.
# Usage: Rscript benchmarks/geepack.R TOOL REPLICATES PATIENTS SETTINGS, with SETTINGS as for the scenario "visits".
library(geepack)
given <- commandArgs(trailingOnly = TRUE)
tool <- function(...) system2(given[1], c(...), stdout = TRUE, stderr = FALSE)
flags <- "--visit visit --probability equal --threads 1 --format json"
regimes <- c("A1/B1", "A1/B2", "A2/B1", "A2/B2")

# The weighted-and-replicated GEE with an exchangeable correlation, and a mean for each history at each visit.
by_gee <- function(trial) {
  trial <- trial[!is.na(trial$outcome), ]
  copies <- do.call(rbind, lapply(c("B1", "B2"), function(option) {
    own <- trial[trial$stage2 %in% c("", option), ]
    transform(own, copy = paste(id, option), weight = ifelse(stage2 == "", 1, 2),
              cell = ifelse(visit == 0, "0", paste0(visit, arm, ifelse(visit > 8, paste0("/", option), ""))))
  }))
  copies <- copies[order(copies$copy, copies$visit), ]
  fit <- geeglm(outcome ~ 0 + cell, id = factor(copy), weights = weight, data = copies, corstr = "exchangeable")
  unname(coef(fit)[paste0("cell24", regimes)])
}

one_trial <- function(seed) {
  file <- tempfile(fileext = ".csv")
  tool("simulate visits --n", given[3], "--set", given[4], "--seed", seed, "--out", file)
  rows <- jsonlite::fromJSON(tool("analyze", file, flags))$estimates
  last <- rows[rows$estimand == "mean" & rows$at == 24, ]
  rbind(efficient = last$estimate[match(regimes, last$group)], geepack = by_gee(read.csv(file)))
}

# With effect=0 every true mean is 0.
means <- simplify2array(parallel::mclapply(seq_len(as.integer(given[2])), one_trial, mc.cores = 2))
targets <- list("a regime" = function(m) m, "two options" = function(m) m[c(2, 4), ] - m[c(1, 3), ],
                "two arms" = function(m) m[3:4, ] - m[1:2, ])
for (name in names(targets)) {
  squares <- sapply(c("efficient", "geepack"), function(method) colMeans(targets[[name]](means[method, , ])^2))
  ratio <- mean(squares[, 1]) / mean(squares[, 2])
  error <- sd(squares[, 1] - ratio * squares[, 2]) / sqrt(nrow(squares)) / mean(squares[, 2])
  cat(sprintf("%s: the mean squared error of efficient is %.3f (SE %.3f) of geepack's\n", name, ratio, error))
}
