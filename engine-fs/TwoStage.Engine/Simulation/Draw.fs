namespace TwoStage.Engine


/// The source of everything random about one simulated patient. A scenario's true values come from drawing patients
/// who are kept on a regime and never censored, so every treatment and censoring must come from here.
[<Sealed>]
type Draw internal (arm: string, uniform: int -> float, regime: Regime option) =
    let mutable used = 0
    let mutable history: (string * string) list = []

    /// The patient's first treatment. The arms take turns, and so are of equal size.
    member _.Arm: string = arm

    /// A uniform number between 0 and 1.
    member _.Uniform() : float =
        used <- used + 1
        uniform (used - 1)

    /// A standard normal number.
    member draw.Normal() : float = Streams.normal (draw.Uniform())

    /// An exponential time with a rate.
    member draw.Exponential(rate: float) : float = -log(1.0 - draw.Uniform()) / rate

    /// The option that the patient takes at a gate, given the probability of each.
    member draw.Option(gate: string, probabilities: (string * float) list) : string =
        if
            not (
                probabilities |> List.forall (fun (_, p) -> p >= 0.0)
                && abs (List.sumBy snd probabilities - 1.0) < Tolerance.ModerateFit
            )
        then
            invalidArg (nameof probabilities) $"The probabilities at gate '{gate}' must be 0 or more and add up to 1."

        let rec pick (left: float) (options: (string * float) list) =
            match options with
            | (_, p) :: (_ :: _ as rest) when left >= p -> pick (left - p) rest
            | _ -> fst options.Head

        let drawn = pick (draw.Uniform()) probabilities
        let taken = regime |> Option.bind (Regime.optionAt history gate) |> Option.defaultValue drawn
        history <- history @ [ gate, taken ]
        taken

    /// The patient as seen if follow-up ends at a time: any later death, visit, gate or amount is hidden.
    member _.Censor(time: float, patient: Patient) : Patient =
        if regime.IsSome || patient.Outcome.IsSome || Regime.checkedTime time >= patient.Time then
            patient
        else
            let seen (start: float, stop: float, amount: float) =
                if stop <= time then Some(start, stop, amount)
                elif start < time then Some(start, time, amount * (time - start) / (stop - start))
                else None

            { patient with
                Time = time
                Died = false
                Cause = None
                Visits = patient.Visits |> Option.map (List.filter (fun (at, _) -> at <= time))
                Crossings = patient.Crossings |> List.filter (fun (_, _, at) -> at <= time)
                Accruals = List.choose seen patient.Accruals }
