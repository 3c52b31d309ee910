# Writes the SAS transport fixtures with haven, an independent writer of the format. Run it from this folder.
trial <- read.csv("../../../examples/data/simulated-trial.csv")[1:60, c("id", "arm", "time", "event", "stage2", "stage2_time")]
trial$entry <- as.Date("2020-01-01") + trial$id
trial$lastseen <- trial$entry + trial$time
haven::write_xpt(trial, "version8.xpt", version = 8)
names(trial)[6] <- "s2time"
haven::write_xpt(trial, "version5.xpt", version = 5)
