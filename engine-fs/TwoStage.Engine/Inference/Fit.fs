namespace TwoStage.Engine

open System
open System.Collections.Concurrent

/// One estimator fitted to every regime of a trial.
[<Sealed>]
type Fit
    internal
    (
        estimator: Estimator,
        regimes: Regime[],
        formulas: Formula[],
        strict: bool,
        threads: int,
        later: (float -> Fit) option,
        forCause: Focus -> Fit,
        summary: VisitSummary option,
        earlierVisits: unit -> Fit[]
    ) =
    let data, horizon = regimes[0].Data, regimes[0].Horizon

    let absence (index: int) (estimand: Estimand) =
        let limit = regimes[index].FollowUpEnd

        match estimand with
        | _ when not (estimator.Gives(data, estimand)) || (estimand.IsSurvival && not data.Endpoint.HasCurves) ->
            Some(
                Note.create
                    "not-defined"
                    $"""{estimator.Name} does not give {if estimand.IsMean then "a mean" else "a distribution"} here. Use another estimator."""
            )
        | _ when summary.IsSome -> summary.Value.Absence index
        | Estimand.Survival time when Double.IsNaN time || (time < 0.0 && data.Endpoint.IsTimeToEvent) ->
            Some(Note.create "not-defined" "survival is defined for times of 0 or more.")
        | _ when
            strict
            && data.Endpoint.HasFollowUp
            && (estimand.IsMean || data.Endpoint.Accrues)
            && Instant.before limit horizon
            ->
            Some(
                Note.create
                    "beyond-follow-up"
                    $"the horizon is past its follow-up, which ends at time {Text.exact limit}, so it is not estimated. Choose an earlier horizon."
            )
        | Estimand.Survival time when data.Endpoint.IsTimeToEvent ->
            if strict && Instant.before limit time then
                Some(
                    Note.create
                        "beyond-follow-up"
                        $"time {Text.brief time} is past its follow-up, which ends at time {Text.exact limit}, so the curve there is not estimated."
                )
            elif not formulas[index].Unbounded && Instant.before horizon time then
                Some(
                    Note.create
                        "beyond-horizon"
                        $"{estimator.Name} stops at the horizon, at time {Text.brief horizon}, so it gives nothing at time {Text.brief time}. Choose a later horizon, or wkm."
                )
            else
                None
        | _ -> None

    let soFar = summary |> Option.fold (fun _ own -> own.SoFar) (regimes |> Array.map _.Weights)
    let isShared, earlier = summary |> Option.exists _.IsShared, lazy (earlierVisits ())
    let paths = soFar |> Array.map (fun weights -> lazy (SmallPaths.ofRegime regimes[0].Trial weights))

    // Each regime's interval draws on all the regimes, so the estimates of recent estimands are kept.
    let recent = ConcurrentDictionary<Estimand, Result<Estimate, Note>[]>(HashIdentity.Structural)

    // Their influences then hold about eight million numbers at most, unless four estimands' alone hold more.
    let mostRecent = Math.Clamp(8_000_000 / regimes[0].Trial.Size / regimes.Length, 4, 1000)

    let causes =
        lazy
            (if data.OfInterest.IsSome && estimator.Traits.GivesIncidence && regimes[0].Focus.IsSurvival then
                 Array.map forCause [| Focus.Interest; Focus.Competing |]
             else
                 [||])

    let curves =
        Array.map2
            (fun (regime: Regime) (formula: Formula) ->
                lazy
                    (if data.Endpoint.IsTimeToEvent then
                         Curve.upTo regime.FollowUpEnd formula.Curve.Value
                     else
                         formula.Curve.Value))
            regimes
            formulas

    member internal _.Members: Regime[] = regimes
    member internal _.Focus: Focus = regimes[0].Focus
    member internal _.Summary: VisitSummary option = summary

    /// At visits: the fit of the mean at each, up to this one.
    member internal fit.AtVisits: Fit[] = Array.append earlier.Value [| fit |]

    /// Each regime as far as it has gone by the time that the fit is about.
    member internal _.SoFar: RegimeWeights[] = soFar

    /// Whether the design lets two regimes' estimates differ. Before a randomization, the regimes that it parts share theirs.
    member internal _.CanDiffer(group: int, versus: int) : bool =
        not isShared
        && (soFar[group].Arm.Index, soFar[group].Treatments)
           <> (soFar[versus].Arm.Index, soFar[versus].Treatments)

    /// The same estimator with formulas for a sum over visits. `own` are the regimes at the last of those.
    member internal _.Summing(own: Regime[], sums: Formula[], sum: VisitSummary) : Fit =
        Fit(estimator, own, sums, strict, threads, None, forCause, Some sum, (fun () -> [||]))

    /// The fits for the cause of interest and for those that compete with it; none without competing risks.
    member internal _.Causes: Fit[] = causes.Value

    /// What an estimand stands for in this fit.
    member internal fit.QuantityOf(estimand: Estimand) : Quantity =
        match estimand, fit.Focus with
        | _ when summary.IsSome -> summary.Value.Quantity
        | Estimand.Survival at, Focus.Survival -> Quantity.Survival at
        | Estimand.Survival at, Focus.Interest -> Quantity.Incidence at
        | Estimand.Survival at, Focus.Competing -> Quantity.CompetingIncidence at
        | Estimand.Mean, _ when not data.Endpoint.HasFollowUp -> Quantity.Mean
        | Estimand.Mean, Focus.Survival -> Quantity.RestrictedMean horizon
        | Estimand.Mean, _ -> Quantity.TimeLost horizon

    /// The estimator that was fitted.
    member _.Estimator: Estimator = estimator

    /// The trial that it was fitted to.
    member _.Trial: Trial = regimes[0].Trial

    /// Whether the estimator gives curves for this trial, and not only means.
    member _.HasCurves: bool = estimator.Gives(data, Estimand.Survival 0.0) && data.Endpoint.HasCurves

    /// The time, or amount, up to which a regime's curve is known.
    member internal _.Reach(index: int) : float =
        if not data.Endpoint.IsTimeToEvent then infinity
        elif formulas[index].Unbounded then regimes[index].FollowUpEnd
        else min horizon regimes[index].FollowUpEnd

    /// The raw curve, as far as it is known.
    member internal fit.Curve(index: int) : Curve option =
        if fit.HasCurves then Some curves[index].Value |> Option.filter Curve.isFinite else None

    /// The same, if it need be exact only near a quantile.
    member internal fit.CurveNear(index: int, probability: float) : Curve option =
        match formulas[index].Near with
        | Some near when fit.HasCurves -> Some(near probability) |> Option.filter Curve.isFinite
        | _ -> fit.Curve index

    member internal fit.Curves() : Curve option[] =
        Work.init (Work.threadsFor fit.Trial.Size threads) regimes.Length fit.Curve

    member internal _.IsProbability(estimand: Estimand) : bool =
        (Calibration.natureOf data estimand).IsProbability

    member internal fit.Raw(index: int, estimand: Estimand) : Result<Estimate, Note> =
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
                        (estimate.As(Calibration.natureOf data estimand))
                )
            else
                Error(
                    Note.create
                        "not-estimable"
                        $"{estimator.Name} gives no finite number, as when too few patients on the regime are complete. Choose an earlier horizon."
                )

    /// Calibrates together an estimate for each of some regimes, which need not be this fit's own.
    member internal fit.Together(indices: int[], estimand: Estimand, estimates: Estimate[]) : Estimate[] * Joint =
        if data.Calibrated && not isShared then
            Array.map2 (fun index estimate -> regimes[index], paths[index].Value, estimate) indices estimates
            |> Calibration.ofRegimes estimator.UsesCovariates estimand fit.Trial
        else
            estimates, Joint.ofEstimates fit.Trial.Everyone.Roster estimates

    /// Some regimes' estimates, calibrated together, and those that exist as a whole.
    member internal fit.Among(indices: int[], estimand: Estimand) : Result<Estimate, Note>[] * Joint =
        let raw = indices |> Array.map (fun r -> fit.Raw(r, estimand))
        let present = Vector.where raw.Length (fun k -> raw[k].IsOk)
        let calibrated, joint = fit.Together(Vector.gather indices present, estimand, Array.choose Result.toOption raw)

        raw |> Array.mapi (fun k -> Result.map (fun _ -> calibrated[Array.BinarySearch(present, k)])),
        summary
        |> Option.bind _.ComparedBy
        |> Option.fold (fun _ others -> others (Vector.gather indices present)) joint

    member internal fit.All(estimand: Estimand) : Result<Estimate, Note>[] * Joint =
        fit.Among([| 0 .. regimes.Length - 1 |], estimand)

    /// One regime's estimate. A time past a horizon that nobody asked for, and within follow-up, moves the horizon to itself.
    member internal fit.At(index: int, estimand: Estimand) : Result<Estimate, Note> =
        match estimand, later with
        | Estimand.Survival time, Some refit when
            Instant.before horizon time && not (Instant.before fit.Trial.DefaultHorizon time)
            ->
            (refit time).At(index, estimand)
        | _ when not data.Calibrated -> fit.Raw(index, estimand)
        | _ ->
            if recent.Count >= mostRecent && not (recent.ContainsKey estimand) then
                recent.Clear()

            recent.GetOrAdd(estimand, fun _ -> fst (fit.All estimand))[index]

    /// How many times wider than the large-sample interval a curve's own is at a time, at z errors.
    member internal fit.Widening(index: int, time: float, z: float) : float =
        if data.Calibrated && not (SmallPaths.allLarge fit.Trial time) then
            (fst (fit.Among([| index |], Estimand.Survival time))).[0]
            |> Result.map _.Widening(z)
            |> Result.defaultValue 1.0
        else
            1.0

    /// The regimes' labels, in order.
    member _.Regimes: string list = [ for regime in regimes -> regime.Label ]

    /// The time at which means are cut or, at visits, the last visit that counts.
    member _.Horizon: float = horizon
