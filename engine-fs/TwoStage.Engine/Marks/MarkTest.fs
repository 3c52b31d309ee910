namespace TwoStage.Engine

open TwoStage.Engine.Results

/// Huang and Lovato's tests of whether the groups' marks differ, once their survival is calibrated. `shifts` are the
/// known amounts to add to the log times of each group after the first, for the test phi. With none they are
/// estimated, and the test is psi.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MarkTest =
    let private usage = { Work = "a test of marks"; Takes = [ "level" ]; Tolerates = [] }

    let private run (weight: RankWeight) (settings: Settings) (shifts: float list option) (trial: Trial) =
        Fault.unless (OptionUse.faults usage (Settings.given settings)) (fun () ->
            MarkStatistics.run
                settings.Control.Cancellation
                weight
                settings.Level
                (Option.map Array.ofList shifts)
                trial)
        |> Result.map (fun result -> MarkTestResult(trial, settings.Level, result))

    /// The test that weights all deaths alike, with the level and the cancellation of some settings.
    let logRankWith
        (settings: Settings)
        (shifts: float list option)
        (trial: Trial)
        : Result<MarkTestResult, Fault list> =
        run RankWeight.LogRank settings shifts trial

    /// The same for the test that weights each death by the number at risk, which favours early deaths.
    let gehanWith (settings: Settings) (shifts: float list option) (trial: Trial) : Result<MarkTestResult, Fault list> =
        run RankWeight.Gehan settings shifts trial

    /// The test that weights all deaths alike.
    let logRank (level: float) (shifts: float list option) (trial: Trial) : Result<MarkTestResult, Fault list> =
        logRankWith (Settings.withLevel level Settings.defaults) shifts trial

    /// The test that weights each death by the number at risk.
    let gehan (level: float) (shifts: float list option) (trial: Trial) : Result<MarkTestResult, Fault list> =
        gehanWith (Settings.withLevel level Settings.defaults) shifts trial
