# Analyzes a data frame with TwoStage, and reads the results. Run it from the root of the repository.
twostage <- function(data, ...) {
  file <- tempfile(fileext = ".csv")
  on.exit(unlink(file))
  write.csv(data, file, row.names = FALSE)
  json <- system2("twostage", shQuote(c("analyze", file, ..., "--format", "json")), stdout = TRUE)
  if (!is.null(attr(json, "status"))) stop("TwoStage gave no result, for the reason above.")
  jsonlite::fromJSON(json)
}

trial <- read.csv("examples/data/simulated-trial.csv")
result <- twostage(trial, "--horizon", 730)
means <- subset(result$estimates, estimand == "restricted-mean")
cat(sprintf("%s: %.0f days (%.0f to %.0f)\n", means$group, means$estimate, means$lower, means$upper), sep = "")
