namespace TwoStage.Engine


/// Where a named gate's probabilities come from.
[<RequireQualifiedAccess>]
type internal GateModel =
    | Observed
    | Known of (string * float) list
    | Equal of string list
    | ForEachPatient
    | Logistic

/// A point at which a patient may leave a regime.
[<Sealed>]
type Gate internal (name: string, required: string option, model: GateModel, everyOption: bool) =
    member internal _.Model: GateModel = model
    member internal _.EveryOption: bool = everyOption

    /// The name by which patients refer to the gate.
    member _.Name: string = name

    /// The choice that every regime makes, at a gate of consent; none at a randomization.
    member _.RequiredChoice: string option = required

/// The kinds of gate.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Gate =
    let private given (probabilities: (string * float) list) =
        if probabilities |> List.exists (fun (_, p) -> not (p > 0.0 && p <= 1.0)) then
            invalidArg (nameof probabilities) "A probability must be above 0 and at most 1."

        GateModel.Known probabilities

    /// A randomization whose probabilities are the observed shares within each history: the arm and the earlier treatments.
    let estimated (name: string) : Gate =
        Gate(name, None, GateModel.Observed, false)

    /// A randomization whose probabilities the design gives. An option is narrowed to one history or stratum by putting
    /// an arm, an earlier treatment or a stratum before it, as in "B1/C2".
    let known (name: string) (probabilities: (string * float) list) : Gate =
        Gate(name, None, given probabilities, false)

    /// A randomization among equally likely options, named as for `known`. One that nobody took gets a warning.
    let equal (name: string) (options: string list) : Gate =
        Gate(name, None, GateModel.Equal options, false)

    /// A randomization at which each patient has a known probability, given by `Patient.withProbabilityAt`.
    let knownForEach (name: string) : Gate =
        Gate(name, None, GateModel.ForEachPatient, false)

    /// A decision at which every regime makes the same choice, taken with one estimated probability in each history.
    let consent (name: string) (choice: string) : Gate =
        Gate(name, Some choice, GateModel.Observed, false)

    /// The same with a probability that is logistic in the gate's time and the entry covariates.
    let logisticConsent (name: string) (choice: string) : Gate =
        Gate(name, Some choice, GateModel.Logistic, false)

    /// The same with known probabilities.
    let knownConsent (name: string) (choice: string) (probabilities: (string * float) list) : Gate =
        Gate(name, Some choice, given probabilities, false)

    /// Keeps every option of a gate with known probabilities, even if nobody took it. This is for averaging an
    /// estimator over every way that a trial could have gone. In one trial, a regime that nobody followed means nothing.
    let withEveryOption (gate: Gate) : Gate =
        if not gate.Model.IsKnown then
            invalidArg (nameof gate) "Only a gate with known probabilities lists its options."

        Gate(gate.Name, gate.RequiredChoice, gate.Model, true)
