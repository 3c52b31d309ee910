namespace TwoStage.Engine

/// A scenario that is written patient by patient.
module internal Written =
    exception private NotPotentialException of remedy: string

    /// The outcome of a patient who was drawn for a regime, who must have followed it and not been censored.
    let private potentialOutcome (regime: Regime) (patient: Patient) =
        let follow (history: (string * string) list) (gate: string, option: string, _: float) =
            if Regime.optionAt history gate regime |> Option.exists ((<>) option) then
                raise (NotPotentialException $"Take the option at gate '{gate}' from draw.Option")

            history @ [ gate, option ]

        List.fold follow [] patient.Crossings |> ignore

        let accrued (start: float, stop: float, amount: float) =
            if stop <= regime.Horizon then
                amount
            else
                amount * max 0.0 (regime.Horizon - start) / max (stop - start) System.Double.Epsilon

        let atVisit (visits: (float * float) list) =
            match visits |> List.tryFind (fun (time, value) -> time = regime.Horizon && Number.isUsable value) with
            | Some(_, value) -> value
            | None ->
                raise (
                    NotPotentialException
                        "Give every patient a value at every visit, and let them leave with draw.Censor"
                )

        match patient.Outcome |> Option.orElse (Option.map atVisit patient.Visits) with
        | Some outcome -> outcome
        | None when not patient.Died ->
            raise (NotPotentialException "Give every patient a time of death, and censor with draw.Censor")
        | None when regime.Data.Endpoint.Accrues -> List.sumBy accrued patient.Accruals
        | None -> patient.Time

    let private truth (patient: Draw -> Patient) (regime: Regime) =
        let arm, cap =
            regime.Data.Arms[regime.Arm.Index],
            (if regime.Data.Endpoint.IsTimeToEvent then regime.Horizon else infinity)

        try
            let over (outcome: Patient -> float) =
                Truth.ofPotentialOutcomes cap (fun uniform -> outcome (patient (Draw(arm, uniform, Some regime))))

            let ofInterest (flags: bool[]) =
                let causes =
                    set
                        [ for row in Vector.where flags.Length (Array.get flags) ->
                              Some regime.Data.Causes[regime.Data.Cause[row]] ]

                over (fun drawn -> if causes.Contains drawn.Cause then drawn.Time else infinity)

            Ok { over (potentialOutcome regime) with OfInterest = Option.map ofInterest regime.Data.OfInterest }
        with NotPotentialException remedy ->
            Error(
                Fault.setting
                    "scenario"
                    ""
                    $"the true values cannot be worked out. {remedy}, or use Scenario.withTruth."
            )

    let population (arms: string[]) (gates: Gate list) (patient: Draw -> Patient) : Population =
        let draw (size: int) (random: System.Random) =
            Array.init size (fun i ->
                let arm = arms[i % arms.Length]
                patient (Draw(arm, (fun _ -> Streams.inside (random.NextDouble())), None)) |> Patient.inArm arm)
            |> Transposition.records gates

        { Draw = draw; Complete = id; Aim = Aim.Regimes(truth patient) }
