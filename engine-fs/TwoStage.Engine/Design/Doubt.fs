namespace TwoStage.Engine

/// An assumption of the analysis that the data cast doubt on. Each has a cross-check, which does without it.
[<RequireQualifiedAccess>]
type internal Doubt =
    /// Censoring depends on something that the trial's model ignores, and that this model allows for.
    | Censoring of CensoringBy
    /// Second treatments are pooled over arms or classes whose odds were declared to differ, or seem to.
    | UnlikeArms of declared: bool
    /// A column that was not declared looks like clusters, and has these values for the patients who are compared.
    | Clusters of values: string[]

    /// A word of the JSON format.
    member doubt.Name: string =
        match doubt with
        | Doubt.Censoring CensoringBy.Path -> "censoring-by-path"
        | Doubt.Censoring _ -> "censoring-by-covariates"
        | Doubt.UnlikeArms _ -> "unlike-arms"
        | Doubt.Clusters _ -> "clusters"

/// What the checks of a trial found.
type internal Checked = { Warnings: Note list; Doubts: Doubt list }

module internal Checked =
    let nothing: Checked = { Warnings = []; Doubts = [] }
    let ofWarnings (warnings: Note list) : Checked = { nothing with Warnings = warnings }

    let concat (parts: Checked list) : Checked =
        { Warnings = List.collect _.Warnings parts; Doubts = List.collect _.Doubts parts }
