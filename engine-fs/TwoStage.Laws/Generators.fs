namespace TwoStage.Laws

open FsCheck
open FsCheck.FSharp
open TwoStage.Engine

/// Generators of awkward trials: they have ties, times of zero, heavy censoring and tiny groups on purpose.
[<RequireQualifiedAccess>]
module Generators =
    let private chance (percent: int) =
        Gen.choose (1, 100) |> Gen.map (fun roll -> roll <= percent)

    let internal fraction: Gen<float> = Gen.choose (0, 999_983) |> Gen.map (fun k -> float k / 999_983.0)

    /// A time up to a limit: a whole number in a tied trial.
    let private timeUpTo (tied: bool) (limit: float) =
        if tied then Gen.choose (0, int limit) |> Gen.map float else fraction |> Gen.map ((*) limit)

    let private cross (tied: bool) (patient: Sketch) (gate: Gate) =
        gen {
            let since = patient.Crossings |> List.fold (fun _ (_, _, time) -> time) 0.0
            let! wait = timeUpTo tied (patient.Time - since)

            let! option =
                if gate.RequiredChoice.IsSome then
                    Gen.elements [ "yes"; "yes"; "yes"; "no" ]
                else
                    Gen.elements [ "a"; "b" ]

            return
                { patient with
                    Crossings = patient.Crossings @ [ gate.Name, option, min patient.Time (since + wait) ] },
                option
        }

    /// A gate that a class of patients may meet, and the classes that can follow each of its options.
    [<NoEquality; NoComparison>]
    type private Branching = { Gate: Gate; After: string -> Branching list }

    let rec private inRow (gates: Gate list) =
        match gates with
        | [] -> []
        | gate :: later -> [ { Gate = gate; After = fun option -> if option = "no" then [] else inRow later } ]

    let private patient (tied: bool) (censoring: int) (arms: string list) (first: Branching list) =
        let rec onward (classes: Branching list) (patient: Sketch) =
            gen {
                let! reaches = chance 75

                if reaches && not classes.IsEmpty then
                    let! branching = Gen.elements classes
                    let! crossed, option = cross tied patient branching.Gate
                    return! onward (branching.After option) crossed
                else
                    return patient
            }

        gen {
            let! time, censored, arm = Gen.zip3 (timeUpTo tied 6.0) (chance censoring) (Gen.elements arms)
            let! x = fraction

            return!
                onward
                    first
                    { Sketch.died time with Arm = arm; Died = not censored; Covariates = Map [ "x", x + time / 6.0 ] }
        }

    let private patientsOf (first: Branching list) =
        gen {
            let! tied, censoring, arms =
                Gen.zip3 (chance 60) (Gen.elements [ 0; 30; 30; 70 ]) (Gen.elements [ [ "A" ]; [ "A"; "B" ] ])

            let! size = Gen.oneof [ Gen.choose (1, 8); Gen.choose (9, 30); Gen.choose (31, 60) ]
            return! Gen.listOfLength size (patient tied censoring arms first)
        }

    /// Each patient belongs to one class at random, and may meet that class's gates, made under any names for options.
    let private trialsOf (classesUnder: (string -> string) -> Gate list list) =
        patientsOf (List.collect inRow (classesUnder id))
        |> Gen.map (fun patients -> Case(classesUnder >> List.concat, patients))

    let internal known (name: string) (rename: string -> string) : Gate =
        Gate.known name [ rename "a", 0.625; rename "b", 0.375 ]

    /// The classes that follow a history, with at most a number of gates among them, and those gates in order.
    let rec private subtrees (history: string) (budget: int) : Gen<Branching list * ((string -> string) -> Gate) list> =
        let one (name: string) (left: int) =
            gen {
                let! gateUnder = Gen.elements [ known name; (fun _ -> Gate.estimated name) ]
                let! share = Gen.choose (0, left)

                let! (afterA, gatesA), (afterB, gatesB) =
                    Gen.zip (subtrees $"{name}, a, " share) (subtrees $"{name}, b, " (left - share))

                return
                    { Gate = gateUnder id; After = fun option -> if option = "a" then afterA else afterB },
                    gateUnder :: gatesA @ gatesB
            }

        gen {
            let! classes = Gen.choose (min 1 budget, min 3 budget)

            let! grown =
                [ 1..classes ]
                |> Gen.collectToList (fun k -> one $"{history}class {k}" (if k = 1 then budget - classes else 0))

            return List.map fst grown, List.collect snd grown
        }

    /// Trials whose design is a random tree of up to four gates: up to three classes side by side or five stages deep,
    /// with each history's own options and probabilities.
    let trees: Gen<Case> =
        gen {
            let! first, gates = Gen.choose (2, 4) |> Gen.bind (subtrees "")
            let! patients = patientsOf first
            return Case((fun rename -> gates |> List.map (fun under -> under rename)), patients)
        }

    let private changing (change: Sketch -> Gen<Sketch>) (trials: Gen<Case>) =
        trials |> Gen.bind (fun case -> Gen.collectToList change case.Sketches |> Gen.map case.With)

    /// Trials with the given gates, of one or two arms and 1 to 60 patients, each with a covariate "x".
    /// A randomization's options are "a" and "b", and a consent's are "yes" and "no".
    let trialsWith (gates: Gate list) : Gen<Case> = trialsOf (fun _ -> [ gates ])

    /// The same with classes of patients, such as responders and non-responders, that each have their own gates.
    let trialsWithClasses (classes: Gate list list) : Gen<Case> = trialsOf (fun _ -> classes)

    /// Trials of every design: no gate, one with known or estimated probabilities, consent of both kinds, three gates,
    /// both responders and non-responders randomized, with consent or without; random trees; and probabilities by
    /// stratum or for each patient.
    let trials: Gen<Case> =
        let inStrata =
            changing (fun p ->
                Gen.elements [ "high"; "low" ] |> Gen.map (fun stratum -> { p with Stratum = Some stratum }))

        let withOwnOdds =
            changing (fun p ->
                fraction |> Gen.map (fun u -> { p with Probabilities = Map [ "second", 0.2 + 0.6 * u ] }))

        let consent = Gate.consent "consent" "yes"

        [ fun _ -> [ [] ]
          fun _ -> [ [ Gate.estimated "second" ] ]
          fun names -> [ [ known "second" names ] ]
          fun names -> [ [ consent; known "second" names ] ]
          fun _ -> [ [ Gate.logisticConsent "consent" "yes"; Gate.estimated "second" ] ]
          fun names -> [ [ consent; Gate.estimated "second"; known "third" names ] ]
          fun names -> [ [ Gate.estimated "responders" ]; [ known "non-responders" names ] ]
          fun _ -> [ [ consent; Gate.estimated "responders" ]; [ Gate.estimated "non-responders" ] ] ]
        |> List.map trialsOf
        |> List.append
            [ trees
              trees
              inStrata (trialsWith [ Gate.estimated "second" ])
              withOwnOdds (trialsWith [ Gate.knownForEach "second" ]) ]
        |> Gen.oneof

    /// Trials of the same designs with whole-number times and few deaths, in which most patients are followed to the end.
    /// Regimes then tie, or have no death at all.
    let trialsWithFewDeaths: Gen<Case> =
        let thin (patient: Sketch) =
            chance 15
            |> Gen.map (fun dies ->
                { patient with
                    Died = dies && patient.Died
                    Time = if dies then ceil patient.Time else 6.0
                    Crossings = patient.Crossings |> List.map (fun (gate, option, time) -> gate, option, floor time) })

        changing thin trials

    /// The same trials with amounts that accrue: over the whole of follow-up, over a part, and at an instant.
    let withAccruals (trials: Gen<Case>) : Gen<Case> =
        let accrue (patient: Sketch) =
            gen {
                let! steady, later, lump = Gen.three (Gen.choose (0, 4))
                let! start, instant = Gen.two (timeUpTo (patient.Time = floor patient.Time) patient.Time)

                return
                    { patient with
                        Accruals =
                            patient.Accruals
                            @ [ 0.0, patient.Time, 0.25 * float steady * patient.Time
                                start, patient.Time, 0.5 * float later
                                instant, instant, 0.25 * float lump ] }
            }

        changing accrue trials

    /// Generated trials that shrink by losing a patient.
    let shrinking (trials: Gen<Case>) : Arbitrary<Case> =
        Arb.fromGenShrink (
            trials,
            fun case ->
                Seq.init (if case.Sketches.Length > 1 then case.Sketches.Length else 0) (fun k ->
                    case.With(List.removeAt k case.Sketches))
        )
