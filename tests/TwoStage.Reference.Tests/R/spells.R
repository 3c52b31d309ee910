# An arm as start-stop rows, cut at each gate. A gate comes before a death in the same month, so a row
# starts half a month before its gate.
source("R/weights.R")
library(survival)

spells_of <- function(regime, until = Inf) {
  d <- regime$d
  gate_times <- vapply(regime$gates, `[[`, numeric(nrow(d)), "time")

  spells <- do.call(rbind, lapply(seq_len(nrow(d)), function(i) {
    end <- min(d$time[i], until)
    opens <- unique(c(0, sort(gate_times[i, gate_times[i, ] <= end])))
    last <- seq_along(opens) == length(opens)
    event <- last & d$died[i] & d$time[i] <= until
    cbind(patient = i, opens, start = opens - 0.5, stop = c(opens[-1] - 0.5, end), event)
  }))

  i <- spells[, "patient"]
  data.frame(spells, id = regime$rows[i], d[i, c("age", "sex")], regime = regime$label, row.names = NULL)
}

# Each row's case weight times its Q.
spell_weights <- function(regime, spells, case) {
  weight <- case[spells$id]
  factor <- factors(regime, case)
  i <- spells$patient
  for (g in seq_along(factor)) weight <- weight * ifelse(regime$gates[[g]]$time[i] <= spells$opens, factor[[g]][i], 1)
  weight
}
