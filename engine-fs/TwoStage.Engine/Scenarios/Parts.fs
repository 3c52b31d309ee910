namespace TwoStage.Engine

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

    /// One of some words, as its position. The first is the default.
    let oneOf (name: string) (words: string list) : Parameter =
        { Name = name
          Default = words.Head
          Expected = $"{Text.list (List.take (words.Length - 1) words)} or {List.last words}"
          Parse = fun text -> List.tryFindIndex ((=) text) words |> Option.map float }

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
    let living (draw: SubjectDraw) (lifetime: float) : Subject =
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
          Mark = 0.0
          Cause = 0 }

    let oneArm (subject: SubjectDraw -> Subject) : Subjects =
        { Arms = [| "A1" |]; Covariates = [||]; Stage2Covariates = [||]; Subject = subject }
