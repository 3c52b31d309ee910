/// Checks a declared design against the data. The checks only warn.
module internal TwoStage.Engine.DesignChecks

/// The p-value below which a check speaks.
[<Literal>]
let Threshold = 0.001

/// `classed` says whether a response or a tailoring column is in use.
let all (classed: bool) (response: Labels option) (others: OtherColumn list) (trial: Trial) : Note list =
    AllocationCheck.notes Threshold response others trial
    @ CountChecks.mismatches Threshold trial
    @ CountChecks.loneBranches Threshold trial
    @ CountChecks.unusedOptions trial
    @ UnusedColumns.notes classed others trial.Data
