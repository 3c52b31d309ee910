namespace TwoStage.Engine

open TwoStage.Engine.Results

/// Huang and Lovato's tests of whether the groups' marks differ, once their survival is calibrated. `shifts` are the
/// known amounts to add to the log times of each group after the first, for the test phi. With none they are
/// estimated, and the test is psi.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MarkTest =
    let private run (weight: RankWeight) (level: float) (shifts: float list option) (trial: Trial) =
        MarkStatistics.run weight level (Option.map Array.ofList shifts) trial
        |> Result.map (fun result -> MarkTestResult(trial, level, result))

    /// The test that weights all deaths alike.
    let logRank (level: float) (shifts: float list option) (trial: Trial) : Result<MarkTestResult, Fault list> =
        run RankWeight.LogRank level shifts trial

    /// The test that weights each death by the number at risk, which favours early deaths.
    let gehan (level: float) (shifts: float list option) (trial: Trial) : Result<MarkTestResult, Fault list> =
        run RankWeight.Gehan level shifts trial
