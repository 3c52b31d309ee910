namespace TwoStage.Engine

open System.Collections.Concurrent

/// What a study is asked for.
[<NoEquality; NoComparison>]
type internal StudyPlan =
    { Scenario: Scenario
      Population: Population
      Size: int
      Replicates: int
      Design: Design
      Settings: Settings }

/// A finished study, with a large trial that has every feature of its design.
[<NoEquality; NoComparison>]
type internal FinishedStudy =
    { Settings: Settings
      Replicates: int
      Aim: Aim
      Pilot: Trial
      Cells: Cell[]
      Rates: Rate[]
      Warnings: Note[] }

/// Runs studies.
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

    let private draw (plan: StudyPlan) (size: int) (seed: int) (replicate: int) =
        Intake.trial
            1
            (plan.Population.Complete plan.Design)
            (plan.Population.Draw size (Streams.random seed replicate))

    /// A replicate that is refused counts as a failure.
    let private replicated (plan: StudyPlan) (truthOf: string * Target -> float) (score: Trial -> Replicate) =
        draw plan plan.Size plan.Settings.Seed
        >> Result.map score
        >> Result.defaultValue nothing
        |> tallied plan.Settings.Control plan.Replicates truthOf

    let private ofMarks (plan: StudyPlan) (known: float[]) =
        replicated plan (fun _ -> 0.0) (fun trial ->
            let samples = MarkStatistics.samples trial trial.Data.Marks.Value

            { nothing with
                Events =
                    [ for shifts in [ Some known; None ] do
                          for weight in [ RankWeight.LogRank; RankWeight.Gehan ] do
                              yield!
                                  Scoring.rejections
                                      plan.Settings.Level
                                      (MarkStatistics.ofSamples
                                          plan.Settings.Control.Cancellation
                                          weight
                                          None
                                          trial.Data.Arms
                                          samples
                                          shifts)
                                          .Rows ] })

    /// What was asked for, or else the scenario's defaults, or else those of the outcome.
    let private settle (plan: StudyPlan) (pilot: Trial) =
        let data = pilot.Data
        let asked, recipe, timed = plan.Settings, plan.Scenario.Recipe, data.Endpoint.HasFollowUp

        let usual =
            if data.Endpoint.IsTimeToEvent then
                [| Estimators.wkm; Estimators.efficient |]
            else
                Estimators.defaults data

        let estimators = [ asked.Estimators; recipe.Estimators; usual ] |> List.find (Array.isEmpty >> not)

        let forMeans =
            recipe.HorizonForMeans
            |> Option.filter (fun _ -> estimators |> Array.exists (fun e -> e.Gives(data, Estimand.Mean)))

        { asked with
            Estimators = estimators
            Times = Some(Array.distinct (defaultArg asked.Times (if timed then recipe.Times else [||])))
            Horizon =
                asked.Horizon
                |> Option.orElse (recipe.Horizon |> Option.filter (fun _ -> timed))
                |> Option.orElse forMeans
            Quantiles = Some(Array.distinct (defaultArg asked.Quantiles [||]))
            Reference = Defaults.reference asked pilot
            LowerIsBetter = Some(Defaults.lowerIsBetter asked data) }

    let private settingFaults (recipe: Recipe) (settings: Settings) (pilot: Trial) =
        [ yield! Defaults.faults settings pilot
          yield! Horizons.faults false settings.Horizon pilot
          if settings.Horizon.IsNone && recipe.HorizonForMeans.IsNone && pilot.Data.Endpoint.HasFollowUp then
              Fault.setting "horizon" "" "true values need a horizon. Give the scenario or the study one." ]

    let private ofRegimes (plan: StudyPlan) (pilot: Trial) (truthOf: Regime -> Result<Truth, Fault>) =
        let settings = plan.Settings
        let regimes = Regime.upTo (defaultArg settings.Horizon infinity) pilot
        let visits = pilot.Visits |> Array.ofList |> Array.map (fun time -> time, Regime.upTo time pilot)

        let withVisits (index: int) (whole: Truth) =
            visits
            |> Array.fold
                (fun found (time, at) ->
                    found
                    |> Result.bind (fun (own: Truth) ->
                        truthOf at[index]
                        |> Result.map (fun there ->
                            { own with AtVisits = Array.append own.AtVisits [| time, there.Mean.Value |] })))
                (Ok whole)

        let found =
            Work.init settings.Control.Threads regimes.Length (fun index ->
                truthOf regimes[index] |> Result.bind (withVisits index))

        match found |> Array.tryFind Result.isError with
        | Some(Error fault) -> Error [ fault ]
        | _ when pilot.HasCompetingRisks && found |> Array.exists (Result.exists _.OfInterest.IsNone) ->
            Error
                [ Fault.setting
                      "scenario"
                      plan.Scenario.Name
                      "it has no true incidences. Leave the causes of interest out." ]
        | _ ->
            let truths = Seq.zip pilot.Regimes (Array.choose Result.toOption found) |> readOnlyDict
            let known = ConcurrentDictionary<string * Target, float>(HashIdentity.Structural)

            let valueOf (key: string * Target) =
                known.GetOrAdd(key, fun (label, target) -> Truth.valueOf target.Quantity truths[label])

            replicated plan valueOf (fun trial ->
                let fits = AnalysisRows.replicateFits settings trial

                Scoring.ofAnalysis
                    settings
                    truths
                    valueOf
                    fits
                    (AnalysisRows.ofFits Work.alone Depth.Tests settings fits))
            |> Ok

    let private ofCostEffectiveness
        (plan: StudyPlan)
        (pilot: Trial)
        (willingness: float)
        (truthOf: Regime -> float * float)
        =
        let settings, horizon = { plan.Settings with Control = Work.alone }, plan.Settings.Horizon.Value

        let own =
            Work.map plan.Settings.Control.Threads truthOf (Regime.upTo horizon pilot)
            |> Seq.zip pilot.Regimes
            |> List.ofSeq

        let truths =
            [ yield! own
              for (group, (cost, effect)), (versus, (otherCost, otherEffect)) in List.allPairs own own do
                  Scoring.pairName group versus, (cost - otherCost, effect - otherEffect) ]
            |> readOnlyDict

        let valueOf (name: string, target: Target) =
            match truths[name], target.Quantity with
            | (cost, _), Quantity.Cost _ -> cost
            | (_, effect), Quantity.Effect _ -> effect
            | (cost, effect), _ -> willingness * effect - cost

        replicated plan valueOf (fun trial ->
            let scored =
                [ for estimator in settings.Estimators do
                      yield!
                          Appraisal.create false settings horizon estimator trial
                          |> Result.map (Scoring.ofAppraisal willingness truths)
                          |> Result.toList ]

            { Readings = List.collect _.Readings scored; Events = List.collect _.Events scored })

    let private given (plan: StudyPlan) =
        Settings.given plan.Settings @ Design.given plan.Design

    let private usage (plan: StudyPlan) =
        let always = [ "level"; "seed" ]

        let ofDesign =
            [ "probability"
              "options"
              "consent-model"
              "missing-outcome"
              "censoring-model"
              "propensity"
              "inference"
              "causes"
              "cost-effectiveness" ]

        let ofRegimes = [ "times"; "horizon"; "quantiles"; "interval"; "bands"; "ties"; "reference"; "best" ]

        match plan.Population.Aim with
        | Aim.Regimes _ ->
            { Work = "a study"
              Takes = "estimator" :: "statistic" :: always @ ofDesign @ ofRegimes
              Tolerates = [] }
        | Aim.CostEffectiveness _ ->
            { Work = "a study of cost-effectiveness"
              Takes = always @ ofDesign @ CostEffectiveness.usage.Takes
              Tolerates = List.except always CostEffectiveness.usage.Tolerates }
        | Aim.MarkTests _ ->
            { Work = $"{plan.Scenario.Name}, which studies the mark tests,"
              Takes = always
              Tolerates = ofDesign @ ofRegimes }

    let private finish (plan: StudyPlan) (pilot: Trial) (cells: Cell[], rates: Rate[]) =
        let failed =
            cells.Length = 0 && rates.Length = 0
            || cells |> Array.exists (fun cell -> cell.Failures > 0)
            || rates |> Array.exists (fun rate -> rate.Failures > 0)

        { Settings = plan.Settings
          Replicates = plan.Replicates
          Aim = plan.Population.Aim
          Pilot = pilot
          Cells = cells
          Rates = rates
          Warnings =
            [| yield! plan.Scenario.Recipe.Cautions plan.Design
               yield! OptionUse.among pilot.Notes
               if failed then
                   Note.create
                       "failures"
                       "Some replicates gave no number. They are counted as failures and left out of the other figures." |] }

    let private planFaults (plan: StudyPlan) =
        [ yield! Recipe.sizeFaults plan.Size
          if plan.Replicates < 2 || plan.Replicates > 1_000_000 then
              Fault.setting "replicates" (Text.count plan.Replicates) "a study takes from 2 to 1000000 replicates."
          yield! OptionUse.faults (usage plan) (given plan) ]

    let run (asked: StudyPlan) : Result<FinishedStudy, Fault list> =
        // The mark tests use no design, so replace the caller's by the standard one.
        let plan = if asked.Population.Aim.IsMarkTests then { asked with Design = Design.standard } else asked

        // What is wrong with the settings shows in a large pilot trial, which also lists the regimes.
        Fault.unless (planFaults asked) (fun () -> draw plan 2000 0 0)
        |> Result.bind (fun pilot ->
            match plan.Population.Aim with
            | Aim.MarkTests(shifts, _) -> Ok(finish plan pilot (ofMarks plan shifts))
            | Aim.CostEffectiveness(willingness, truthOf) ->
                let plan = { plan with Settings = settle plan pilot }

                Fault.unless
                    (settingFaults plan.Scenario.Recipe plan.Settings pilot
                     @ CostEffectiveness.faults plan.Settings pilot)
                    (fun () -> Ok(finish plan pilot (ofCostEffectiveness plan pilot willingness truthOf)))
            | Aim.Regimes truthOf ->
                let plan = { plan with Settings = settle plan pilot }

                Fault.unless (settingFaults plan.Scenario.Recipe plan.Settings pilot) (fun () ->
                    ofRegimes plan pilot truthOf)
                |> Result.map (finish plan pilot))
        |> Result.map (fun study ->
            { study with
                Warnings = [| yield! OptionUse.notes (usage asked) (given asked); yield! study.Warnings |] })

    /// Whether the hypothesis of a test is true in the scenario; none where the true values do not tell.
    let hypothesisIsTrue (study: FinishedStudy) (rate: Rate) : bool option =
        match rate.Event, study.Aim with
        | Event.Rejection _, Aim.MarkTests(_, marksDiffer) -> Some(not marksDiffer)
        | Event.Rejection(_, hypothesis, target), _ ->
            // A test of hazards, or a user's own, is judged by every estimand that has a true value.
            let about =
                target |> Option.map _.Quantity |> Option.filter (fun own -> not (own.IsHazard || own.IsStatistic))

            let truths =
                study.Cells
                |> Array.filter (fun cell -> about |> Option.forall ((=) cell.Target.Quantity))
                |> Array.groupBy _.Target
                |> Array.map (snd >> Array.map _.Truth >> Array.sort)

            if truths.Length = 0 then
                None
            elif truths |> Array.forall (fun values -> Scoring.tie values[0] (Array.last values)) then
                Some true
            elif hypothesis.IsAllEqual then
                Some false
            elif
                hypothesis.IsTruePairs
                && truths |> Array.exists (Array.pairwise >> Array.exists (fun (a, b) -> Scoring.tie a b))
            then
                Some true
            else
                None
        | _ -> None
