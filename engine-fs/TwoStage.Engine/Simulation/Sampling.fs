namespace TwoStage.Engine

/// A simulated trial, as it would be recorded.
[<NoEquality; NoComparison>]
type internal Simulated =
    {
        Records: Records
        /// The end of the time of no utility.
        Toxicity: float[] option
        Marks: float[] option
    }

module internal Sampling =
    let treatments: string[] = [| "B1"; "B2" |]

    /// In a scenario of quality, time counts for nothing until the onset and in full after it.
    let valuation: Valuation = { States = [| "TOX"; "TWiST" |]; Utilities = [| 0.0; 1.0 |]; Discount = 0.0 }

    let sizeFaults (size: int) : Fault list =
        [ if size < 2 || size > 20_000_000 then
              Fault.setting "n" (Text.count size) "the number of patients must be from 2 to 20000000." ]

    /// `size` counts all the patients, except in a scenario of marks, where it is the size of each group.
    let draw (kind: Kind) (population: Population) (size: int) (random: System.Random) : Simulated =
        let arms, uniform = population.Arms.Length, fun (_: int) -> Streams.inside (random.NextDouble())

        let subjects =
            Array.init (if kind.IsMarks then size * arms else size) (fun i ->
                population.Subject
                    { Uniform = uniform
                      Arm = i % arms
                      Treatment = (if uniform 0 < 0.5 then 0 else 1)
                      Forced = false })

        let inline column (value: Subject -> 'T) =
            Vector.init subjects.Length (fun i -> value subjects[i])

        let inline seen (s: Subject) (time: float) = time < infinity && time <= s.Censoring
        let inline flag (yes: bool) = if yes then 1.0 else 0.0
        let provided (wanted: bool) (make: unit -> 'T) = if wanted then Some(make ()) else None
        let staged = kind.IsTwoStage || kind.IsWithConsent

        { Records =
            { Intake.blank subjects.Length with
                Arm = Some { Names = population.Arms; Codes = column _.Arm }
                Time = Some(column (fun s -> min s.Lifetime s.Censoring))
                Died = Some(column (fun s -> s.Lifetime <= s.Censoring))
                Stage2 =
                    provided staged (fun () ->
                        { Names = treatments; Codes = column (fun s -> if seen s s.Gate then s.Treatment else -1) })
                Stage2Time = provided staged (fun () -> column (fun s -> if seen s s.Gate then s.Gate else nan))
                Response = provided kind.IsWithConsent (fun () -> column (fun s -> flag (seen s s.Response)))
                ResponseTime =
                    provided kind.IsWithConsent (fun () ->
                        column (fun s -> if seen s s.Response then s.Response else nan))
                Consent =
                    provided kind.IsWithConsent (fun () ->
                        column (fun s -> if seen s s.Response then flag s.Consents else nan))
                Covariates =
                    population.Covariates
                    |> Array.mapi (fun k name -> Covariate.Numeric(name, column (fun s -> s.Covariates[k])))
                Stage2Covariates =
                    population.Stage2Covariates
                    |> Array.mapi (fun k name ->
                        Covariate.Numeric(name, column (fun s -> if seen s s.Gate then s.Stage2Covariates[k] else nan))) }
          Toxicity = provided kind.IsQuality (fun () -> column (fun s -> min s.Onset (min s.Lifetime s.Censoring)))
          Marks = provided kind.IsMarks (fun () -> column (fun s -> if s.Lifetime <= s.Censoring then s.Mark else nan)) }

    /// One data set: the first replicate of a study with the same seed.
    let simulate
        (scenario: Scenario)
        (settings: (string * string) list)
        (size: int)
        (seed: int)
        : Result<Simulated, Fault list> =
        Fault.unless (sizeFaults size) (fun () ->
            scenario.Population settings
            |> Result.map (fun population -> draw scenario.Kind population size (Streams.random seed 0)))

    let trial (design: Design) (simulated: Simulated) : Result<Trial, Fault list> =
        match simulated.Toxicity with
        | Some toxicity ->
            AccrualIntake.trial
                1
                design
                valuation
                simulated.Records
                (Accrual.Milestones(toxicity, Array.create toxicity.Length nan))
        | None -> Intake.trial 1 design simulated.Records
