# Reads and writes the JSON fixtures.
write_fixture <- function(name, content) {
  json <- jsonlite::toJSON(content, digits = I(14), auto_unbox = TRUE, na = "null", dataframe = "columns")
  writeLines(json, file.path("fixtures", paste0(name, ".json")))
}

read_trial <- function(name) as.data.frame(jsonlite::fromJSON(sprintf("fixtures/trial-%s.json", name)))
