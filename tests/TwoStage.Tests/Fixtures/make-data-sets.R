# Writes the SAS, Stata and SPSS fixtures with haven, an independent writer of those formats. Run it from this folder.
library(haven)
trial <- read.csv("../../../examples/data/simulated-trial.csv")[1:60, c("id", "arm", "time", "event", "stage2", "stage2_time")]
trial$entry <- as.Date("2020-01-01") + trial$id
trial$last_seen <- trial$entry + trial$time
write_sas(trial, "trial.sas7bdat")
write_dta(trial, "format114.dta", version = 10)
write_dta(trial, "format117.dta", version = 13, strl_threshold = 4)
write_dta(trial, "format119.dta", version = 15, strl_threshold = 4)
write_sav(trial, "plain.sav", compress = "none")
write_sav(trial, "packed.zsav", compress = "zsav")

# The same patients in codes. A death is 0, and two ages and one note are missing in each format's own way.
coded <- trial[c("time", "stage2", "stage2_time")]
coded$arm <- labelled(match(trial$arm, c("intensive", "standard")), c("St. John’s wort" = 1, "Placebo" = 2))
coded$event <- labelled(1 - trial$event, c(Dead = 0, Alive = 1))
coded$race <- labelled(trial$id %% 3 + 1, c(White = 1, Black = 2, Asian = 3))
coded$age <- c(tagged_na("a"), NA, rep(c(50, 60), 29))
write_dta(coded, "coded.dta")

# Labels that say what the codes do not.
odd <- coded[c("time", "stage2_time")]
odd$event <- labelled(1 - trial$event, c("Died of disease" = 0, "Alive at last contact" = 1))
odd$stage2 <- labelled(match(trial$stage2, c("maintain", "observe"), 9), c("Not randomized" = 9))
odd$age <- labelled(c(999, 41:99), c(Unknown = 999))
odd$cured <- labelled(trial$event, c(Yes = 0, No = 1))
write_dta(odd, "odd-labels.dta", version = 10)

coded$age <- labelled_spss(c(999, -3, rep(c(50, 60), 29)), na_values = 999, na_range = c(-9, -1))
coded$note <- labelled_spss(c("x", rep("seen", 59)), na_values = "x")
coded$history <- c(strrep("abcdefghij", 30), rep("none", 59))
write_sav(coded, "coded.sav")
