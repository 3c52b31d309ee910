namespace TwoStage.Engine

open System

/// One estimator fitted to every regime of a trial.
[<Sealed>]
type Fit internal (estimator: Estimator, regimes: Regime[], formulas: Formula[], strict: bool, threads: int) =
    let data, horizon = regimes[0].Data, regimes[0].Horizon

    let absence (index: int) (estimand: Estimand) =
        let limit = regimes[index].FollowUpEnd

        match estimand with
        | _ when not (estimator.Gives(data, estimand)) || (estimand.IsSurvival && data.Endpoint.IsMeasured) ->
            Some(
                Note.create
                    "not-defined"
                    $"""{estimator.Name} does not give {if estimand.IsMean then "a mean" else "a distribution"} here. Use another estimator."""
            )
        | Estimand.Survival time when Double.IsNaN time || (time < 0.0 && data.Endpoint.IsLifetime) ->
            Some(Note.create "not-defined" "survival is defined for times of 0 or more.")
        | Estimand.Survival time when data.Endpoint.IsLifetime ->
            if strict && Instant.before limit time then
                Some(
                    Note.create
                        "beyond-follow-up"
                        $"time {Text.brief time} is past its follow-up, which ends at {Text.exact limit}, so survival there is not estimated."
                )
            elif not formulas[index].Unbounded && Instant.before horizon time then
                Some(
                    Note.create
                        "beyond-horizon"
                        $"{estimator.Name} stops at the horizon, {Text.brief horizon}, so it gives nothing at {Text.brief time}. Choose a later horizon, or wkm."
                )
            else
                None
        | _ -> None

    let curves =
        Array.map2
            (fun (regime: Regime) (formula: Formula) ->
                lazy
                    (if data.Endpoint.IsLifetime then
                         Curve.upTo regime.FollowUpEnd formula.Curve.Value
                     else
                         formula.Curve.Value))
            regimes
            formulas

    member internal _.Members: Regime[] = regimes

    /// The estimator that was fitted.
    member _.Estimator: Estimator = estimator

    /// The trial that it was fitted to.
    member _.Trial: Trial = regimes[0].Trial

    /// Whether the estimator gives curves for this trial, and not only means.
    member _.HasCurves: bool = estimator.Gives(data, Estimand.Survival 0.0) && not data.Endpoint.IsMeasured

    /// The time, or amount, up to which a regime's curve is known.
    member internal _.Reach(index: int) : float =
        if not data.Endpoint.IsLifetime then infinity
        elif formulas[index].Unbounded then regimes[index].FollowUpEnd
        else min horizon regimes[index].FollowUpEnd

    /// The raw curve, as far as it is known.
    member internal fit.Curve(index: int) : Curve option =
        if fit.HasCurves then
            Some curves[index].Value
            |> Option.filter (fun c -> Double.IsFinite(Vector.sum c.Values + Vector.sum c.Errors))
        else
            None

    member internal fit.Curves() : Curve option[] =
        Work.init (Work.threadsFor fit.Trial.Size threads) regimes.Length fit.Curve

    member internal _.IsProbability(estimand: Estimand) : bool =
        (Estimator.natureOf data estimand).IsProbability

    member internal fit.At(index: int, estimand: Estimand) : Result<Estimate, Note> =
        match absence index estimand with
        | Some reason -> Error reason
        | None ->
            let estimate = formulas[index].At estimand

            if estimate.IsFinite then
                let stray =
                    $"{estimator.Name} gives a probability of {Text.brief estimate.Value}, outside 0 to 1. It is reported as it is."

                let outside = fit.IsProbability estimand && abs (estimate.Value - 0.5) > 0.5 + Tolerance.Negligible

                Ok(
                    Estimate.withNotes
                        (FewEvents.notes regimes[index] estimand
                         @ [ if outside then
                                 Note.create "out-of-range" stray ])
                        (estimate.As(Estimator.natureOf data estimand))
                )
            else
                Error(
                    Note.create
                        "not-estimable"
                        $"{estimator.Name} gives no finite number, as when too few patients on the regime are complete. Choose an earlier horizon."
                )

    member internal fit.Quantile(index: int, probability: float, scale: Scale, level: float) : Reading * Note list =
        match fit.Curve index with
        | None ->
            Confidence.absent, [ Note.create "not-defined" $"{estimator.Name} gives no curve here, so no quantile." ]
        | Some curve ->
            match Quantiles.read scale level (Curve.proper curve) probability with
            | { Value = None } as reading ->
                { reading with Error = None },
                [ Note.create
                      "not-reached"
                      $"the curve never falls to {Text.brief (1.0 - probability)}, so the {Text.brief probability} quantile is not reached." ]
            | { Upper = None } as reading ->
                reading,
                [ Note.create
                      "not-reached"
                      $"follow-up ends before the upper limit of the {Text.brief probability} quantile, so it has no such limit and no standard error." ]
            | reading when reading.Lower = reading.Upper ->
                let why =
                    if data.Endpoint.IsAccrued then "as do those who reach the horizon" else "or there are very few"

                reading,
                [ Note.create
                      "no-variance"
                      $"the interval of the {Text.brief probability} quantile has no width, since many patients share that value, {why}. Do not read it as exact." ]
            | reading -> reading, []

    /// The regimes' labels, in order.
    member _.Regimes: string list = [ for regime in regimes -> regime.Label ]

    /// The time at which means are cut.
    member _.Horizon: float = horizon

/// Fits estimators and reads their results.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Fit =
    /// The horizon to use. Unless strict, it may lie past follow-up, as it does in some replicates of a study.
    let internal horizonFor (strict: bool) (asked: float option) (trial: Trial) : Result<float, Fault list> =
        let refuse (horizon: float) (message: string) =
            Error [ Fault.setting "horizon" (Text.exact horizon) message ]

        let shortest = trial.FollowUpEnds |> Array.indexed |> Array.minBy snd

        match asked with
        | None -> Ok trial.DefaultHorizon
        | Some horizon when trial.Data.Endpoint.IsMeasured ->
            refuse horizon "an outcome without follow-up times has no horizon. Leave it out."
        | Some horizon when not (horizon > 0.0 && Number.isUsable horizon) ->
            refuse horizon "the horizon must be a positive time."
        | Some horizon when strict && Instant.before (snd shortest) horizon ->
            refuse
                horizon
                $"the horizon is past the follow-up of {trial.RegimeWeights[fst shortest].Label}. The largest that works is {Text.exact (snd shortest)}."
        | Some horizon -> Ok horizon

    let internal objections (data: Data) (estimators: Estimator seq) : Fault list =
        [ for estimator in estimators do
              match estimator.Objection data with
              | Some objection -> Fault.setting "estimator" estimator.Name $"this estimator {objection}"
              | None -> () ]

    let internal over (threads: int) (strict: bool) (estimator: Estimator) (regimes: Regime[]) : Fit =
        let arms = regimes |> Array.groupBy _.Arm.Index |> Array.map snd

        Fit(
            estimator,
            regimes,
            Work.map (Work.threadsFor regimes[0].Trial.Size threads) estimator.Fit arms |> Array.concat,
            strict,
            threads
        )

    /// Fits an estimator with the horizon and the threads of some settings.
    let createWith (settings: Settings) (estimator: Estimator) (trial: Trial) : Result<Fit, Fault list> =
        Fault.unless (objections trial.Data [ estimator ]) (fun () ->
            horizonFor true settings.Horizon trial
            |> Result.map (fun horizon -> over settings.Control.Threads true estimator (Regime.all horizon trial)))

    /// Fits an estimator up to the trial's default horizon.
    let create (estimator: Estimator) (trial: Trial) : Result<Fit, Fault list> =
        createWith (Settings.withThreads 1 Settings.defaults) estimator trial

    /// Fits an estimator up to a horizon, which must lie within every regime's follow-up.
    let upTo (horizon: float) (estimator: Estimator) (trial: Trial) : Result<Fit, Fault list> =
        createWith (Settings.defaults |> Settings.withThreads 1 |> Settings.withHorizon horizon) estimator trial

    let internal find (regime: string) (fit: Fit) =
        match List.tryFindIndex ((=) regime) fit.Regimes with
        | Some index -> Ok index
        | None ->
            Error(
                Note.create "unknown-regime" $"There is no regime '{regime}'. The regimes are {Text.list fit.Regimes}."
            )

    /// A regime's estimate, or the reason that it does not exist.
    let estimate (regime: string) (estimand: Estimand) (fit: Fit) : Result<Estimate, Note> =
        find regime fit |> Result.bind (fun index -> fit.At(index, estimand))

    /// The time by which a share of a regime's patients have died, or the reason that it does not exist.
    let quantile (regime: string) (probability: float) (fit: Fit) : Result<float, Note> =
        Quantiles.checkProbability probability

        find regime fit
        |> Result.bind (fun index ->
            match fit.Quantile(index, probability, Scale.LogLog, 0.95) with
            | { Value = Some value }, _ -> Ok value
            | _, reasons -> Error reasons.Head)

    /// A regime's curve, as the time, value and standard error at the start and after each jump.
    let curve (regime: string) (fit: Fit) : Result<(float * float * float)[], Note> =
        find regime fit
        |> Result.bind (fun index ->
            match fit.Curve index with
            | Some curve ->
                Ok(Array.init curve.Values.Length (fun s -> curve.Time s, curve.Values[s], curve.Errors[s]))
            | None -> Error(Note.create "not-defined" $"{fit.Estimator.Name} gives no curve here."))

    let internal indexOf (regime: string) (fit: Fit) : int =
        find regime fit |> Result.defaultWith (fun unknown -> invalidArg (nameof regime) unknown.Message)
