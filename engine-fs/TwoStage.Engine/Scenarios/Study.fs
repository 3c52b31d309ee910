namespace TwoStage.Engine

open System.Collections.Concurrent

/// What a study is asked for.
[<NoEquality; NoComparison>]
type internal Plan =
    { Scenario: Scenario
      Set: (string * string) list
      Size: int
      Replicates: int
      Design: Design
      Settings: Settings }

/// A finished study.
[<NoEquality; NoComparison>]
type internal StudyResult = { Settings: Settings; Cells: Cell[]; Rates: Rate[]; Warnings: Note[] }

module internal Studies =
    let private nothing: Replicate = { Readings = []; Events = [] }

    /// Replicates run in batches and are added in order, so few are held at once and the threads change no sum.
    let private tallied
        (control: Control)
        (total: int)
        (truthOf: string * Target -> float)
        (replicate: int -> Replicate)
        =
        let tally, batch = Tally truthOf, 64 * min 64 control.Threads

        for first in 0..batch .. total - 1 do
            let size = min batch (total - first)

            let progress =
                System.Action<float>(fun share ->
                    control.Progress.Invoke((float first + round (share * float size)) / float total))

            Work.replicate { control with Progress = progress } size (fun k -> replicate (first + k))
            |> Array.iter tally.Add

        tally.Cells, tally.Rates

    let private ofMarks (plan: Plan) (population: Population) (random: System.Random) =
        let simulated = Sampling.draw Kind.Marks population plan.Size random

        match Sampling.trial Intake.randomized simulated with
        | Error _ -> nothing
        | Ok trial ->
            let samples = MarkTest.samples trial simulated.Marks.Value
            let known = Array.create (samples.Length - 1) -HuangLovato.LogStretch

            { nothing with
                Events =
                    [ for shifts in [ Some known; None ] do
                          for weight in [ RankWeight.LogRank; RankWeight.Gehan ] do
                              yield!
                                  Scoring.rejections
                                      (MarkTest.ofSamples weight None population.Arms samples shifts).Rows ] }

    /// A scenario without a horizon follows each replicate as far as it goes, unless a mean needs a fixed one.
    let private settle (plan: Plan) (data: Data) =
        let asked = plan.Settings

        let defaults =
            if data.Endpoint.IsLifetime then
                [| Estimators.wkm; Estimators.efficient |]
            else
                Estimators.defaults data

        let estimators = if asked.Estimators.Length = 0 then defaults else asked.Estimators
        let times = defaultArg asked.Times plan.Scenario.Times
        let forMeans = if estimators |> Array.exists (fun e -> e.Gives(data, Estimand.Mean)) then Some 250.0 else None

        { asked with
            Estimators = estimators
            Times = Some(Array.distinct times)
            Horizon = asked.Horizon |> Option.orElse plan.Scenario.Horizon |> Option.orElse forMeans
            Quantiles = Some(Array.distinct (defaultArg asked.Quantiles [||]))
            LowerIsBetter = Some(Defaults.lowerIsBetter asked data) }

    let private ofRegimes (control: Control) (plan: Plan) (population: Population) (settings: Settings) =
        let kind = plan.Scenario.Kind

        let truths =
            Truth.ofRegimes control.Threads kind population (defaultArg settings.Horizon infinity)
            |> readOnlyDict

        let known = ConcurrentDictionary<string * Target, float>(HashIdentity.Structural)

        let valueOf (key: string * Target) =
            known.GetOrAdd(key, fun (label, target) -> truths[label].Of target)

        let replicate (index: int) =
            match
                Sampling.trial
                    plan.Design
                    (Sampling.draw kind population plan.Size (Streams.random settings.Seed index))
            with
            | Error _ -> nothing
            | Ok trial ->
                let fits = Tables.replicateFits settings trial
                Scoring.ofAnalysis settings truths valueOf fits (Tables.ofFits Work.alone Depth.Tests settings fits)

        tallied control plan.Replicates valueOf replicate

    let private warnings (plan: Plan) (cells: Cell[]) (rates: Rate[]) =
        [| if plan.Scenario = Observational.scenario && not (plan.Design.Propensity && plan.Design.CoxCensoring) then
               Note.create
                   "no-bias-model"
                   "Treatment and censoring depend on the covariate here, so without both a propensity and a Cox model of censoring the estimates are biased."
           if plan.Scenario.Kind.IsWithConsent && plan.Design.Consent.IsIgnored then
               Note.create
                   "no-consent-model"
                   "The truth is for full consent, but no consent model was chosen, so the bias includes the effect of refusal."
           if
               cells.Length = 0 && rates.Length = 0
               || cells |> Array.exists (fun cell -> cell.Failures > 0)
               || rates |> Array.exists (fun rate -> rate.Failures > 0)
           then
               Note.create
                   "failures"
                   "Some replicates gave no number. They are counted as failures and left out of the other figures." |]

    let run (control: Control) (plan: Plan) : Result<StudyResult, Fault list> =
        let finish settings (cells, rates) =
            Ok { Settings = settings; Cells = cells; Rates = rates; Warnings = warnings plan cells rates }

        let faults =
            [ yield! Sampling.sizeFaults plan.Size
              if plan.Replicates < 2 || plan.Replicates > 1_000_000 then
                  Fault.setting "replicates" (Text.count plan.Replicates) "a study takes from 2 to 1000000 replicates."
              if plan.Scenario.Kind.IsMarks && plan.Settings.Estimators.Length > 0 then
                  Fault.setting
                      "estimator"
                      plan.Settings.Estimators[0].Name
                      $"{plan.Scenario.Name} studies the mark tests, which take no estimator. Leave it out." ]

        Fault.unless faults (fun () -> plan.Scenario.Population plan.Set)
        |> Result.bind (fun population ->
            if plan.Scenario.Kind.IsMarks then
                Streams.random plan.Settings.Seed
                >> ofMarks plan population
                |> tallied control plan.Replicates (fun _ -> 0.0)
                |> finish plan.Settings
            else
                // A large pilot trial has every feature of the design, so what is wrong with the settings shows in it.
                Sampling.trial plan.Design (Sampling.draw plan.Scenario.Kind population 2000 (Streams.random 0 0))
                |> Result.bind (fun pilot ->
                    let settings = settle plan pilot.Data

                    Fault.unless (Defaults.faults settings pilot.Data) (fun () ->
                        Fit.horizonFor false settings.Horizon pilot)
                    |> Result.bind (fun _ -> finish settings (ofRegimes control plan population settings))))
