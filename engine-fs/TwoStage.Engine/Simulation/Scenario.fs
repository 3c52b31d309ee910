namespace TwoStage.Engine

/// One simulated patient, before censoring hides anything. A time that never comes is infinite.
[<NoEquality; NoComparison>]
type internal Subject =
    {
        Arm: int
        Lifetime: float
        Censoring: float
        Response: float
        Consents: bool
        /// The time of the second randomization.
        Gate: float
        Treatment: int
        Covariates: float[]
        Stage2Covariates: float[]
        /// The time until which the utility is 0.
        Onset: float
        Mark: float
    }

/// What a patient is made from.
[<NoEquality; NoComparison>]
type internal Draw =
    {
        /// Independent uniform numbers. A scenario asks for each number at most once.
        Uniform: int -> float
        Arm: int
        Treatment: int
        /// True for a potential outcome: the patient has the arm and the treatment whatever they would have chosen.
        Forced: bool
    }

[<RequireQualifiedAccess>]
type internal Kind =
    | TwoStage
    | WithConsent
    | Quality
    | Marks

/// A scenario's setting: its name, its default, what it may be, and how its text becomes a number.
[<NoEquality; NoComparison>]
type internal Parameter = { Name: string; Default: string; Expected: string; Parse: string -> float option }

/// A scenario once its settings are known.
[<NoEquality; NoComparison>]
type internal Population =
    { Arms: string[]; Covariates: string[]; Stage2Covariates: string[]; Subject: Draw -> Subject }

/// A way to simulate trials, which also knows their true values. The built-in ones are in `Scenarios`.
[<Sealed>]
type Scenario
    internal
    (
        name: string,
        kind: Kind,
        times: float[],
        horizon: float option,
        parameters: Parameter list,
        build: (string -> float) -> Population
    ) =
    /// The scenario's name.
    member _.Name: string = name

    member internal _.Kind: Kind = kind
    member internal _.Times: float[] = times
    member internal _.Horizon: float option = horizon
    member internal _.Parameters: Parameter list = parameters

    member internal _.Population(settings: (string * string) list) : Result<Population, Fault list> =
        let text (parameter: Parameter) =
            settings
            |> List.tryFindBack (fst >> (=) parameter.Name)
            |> Option.fold (fun _ -> snd) parameter.Default

        let known = parameters |> List.map _.Name

        let faults =
            [ for setting, _ in settings do
                  if not (List.contains setting known) then
                      Fault.setting
                          "set"
                          setting
                          (if known.IsEmpty then
                               $"{name} has no settings."
                           else
                               $"{name} has no such setting. It has {Text.list known}.")
              for parameter in parameters do
                  if (parameter.Parse(text parameter)).IsNone then
                      Fault.setting
                          "set"
                          $"{parameter.Name}={text parameter}"
                          $"{parameter.Name} must be {parameter.Expected}." ]

        Fault.unless faults (fun () ->
            let values =
                parameters
                |> List.map (fun parameter -> parameter.Name, (parameter.Parse(text parameter)).Value)
                |> Map

            Ok(build (fun setting -> values[setting])))

/// The parts that scenarios are written with.
module internal Parts =
    let private parsed (allowed: float -> bool) (text: string) =
        Labels.number text |> Option.filter allowed

    let between (name: string) (initial: string) (least: float) (greatest: float) : Parameter =
        { Name = name
          Default = initial
          Expected = $"a number from {Text.brief least} to {Text.brief greatest}"
          Parse = parsed (fun value -> value >= least && value <= greatest) }

    let whole (name: string) (initial: string) (least: int) (greatest: int) : Parameter =
        { Name = name
          Default = initial
          Expected = $"a whole number from {least} to {greatest}"
          Parse = parsed (fun value -> value = floor value && value >= float least && value <= float greatest) }

    /// The upper end of uniform censoring.
    let censoring (initial: string) : Parameter =
        { Name = "censoring"
          Default = initial
          Expected = "a positive number, or none"
          Parse = fun text -> if text = "none" then Some infinity else parsed (fun value -> value > 0.0) text }

    let exponential (rate: float) (uniform: float) : float = -log(1.0 - uniform) / rate

    /// Exponential with a mean, given that it is below a bound.
    let truncated (mean: float) (bound: float) (uniform: float) : float =
        -mean * log (1.0 - uniform * (1.0 - exp (-bound / mean)))

    /// A patient who never responds and is never censored.
    let living (draw: Draw) (lifetime: float) : Subject =
        { Arm = draw.Arm
          Lifetime = lifetime
          Censoring = infinity
          Response = infinity
          Consents = false
          Gate = infinity
          Treatment = draw.Treatment
          Covariates = [||]
          Stage2Covariates = [||]
          Onset = 0.0
          Mark = 0.0 }

    let oneArm (subject: Draw -> Subject) : Population =
        { Arms = [| "A1" |]; Covariates = [||]; Stage2Covariates = [||]; Subject = subject }
