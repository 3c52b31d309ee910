/// Exact averages over every way that a small trial's gates could have gone.
module internal TwoStage.Laws.Enumeration

open FsCheck
open FsCheck.FSharp
open TwoStage.Engine

/// A gate with two options, and the probability of the first. Whoever takes the second at a consent goes no further.
type Fork = { Name: string; IsConsent: bool; First: float }

/// A patient's potential outcomes: their class's gates, the times of those that they would reach, and for each sequence of choices,
/// read as a binary number, how long they would live after the last.
type Potential = { Forks: Fork list; GateTimes: float list; Remaining: float list; Covariate: float }

type World = { Forks: Fork list; Potentials: Potential list }

let private options (fork: Fork) =
    if fork.IsConsent then [| "yes"; "no" |] else [| "a"; "b" |]

/// One to three gates in a row, or two classes with a gate each, and at most seven crossings in all, so that there are at most 128 trials.
let worlds: Gen<World> =
    let fork name consent =
        Gen.elements [ 0.5; 0.25; 0.7 ]
        |> Gen.map (fun first -> { Name = name; IsConsent = consent; First = first })

    let potential (forks: Fork list, reached: int) =
        gen {
            let! times = Gen.listOfLength reached (Gen.choose (0, 2))
            let! remaining, covariate = Gen.zip (Gen.listOfLength 8 (Gen.choose (0, 4))) Generators.fraction

            return
                { Forks = forks
                  GateTimes = times |> List.sort |> List.map float
                  Remaining = List.map float remaining
                  Covariate = covariate }
        }

    gen {
        let! design =
            Gen.elements
                [ [ [ "second", false ] ]
                  [ [ "consent", true; "second", false ] ]
                  [ [ "consent", true; "second", false; "third", false ] ]
                  [ [ "responders", false ]; [ "non-responders", false ] ] ]

        let! classes = design |> Gen.collectToList (Gen.collectToList (fun (name, consent) -> fork name consent))

        let reach =
            Gen.elements classes
            |> Gen.bind (fun forks -> Gen.zip (Gen.constant forks) (Gen.choose (0, forks.Length)))

        let! reaches = Gen.choose (1, 6) |> Gen.bind (fun size -> Gen.listOfLength size reach)
        let affordable = List.scan (+) 0 (List.map snd reaches) |> List.tail |> List.filter (fun total -> total <= 7)
        let! potentials = List.take affordable.Length reaches |> Gen.collectToList potential
        return { Forks = List.concat classes; Potentials = potentials }
    }

let private lifetime (potential: Potential) (choices: int list) =
    List.fold max 0.0 (List.take choices.Length potential.GateTimes)
    + potential.Remaining[List.fold (fun code choice -> 2 * code + choice) 0 choices]

/// Every course that one patient could take, with its probability.
let private courses (potential: Potential) =
    let forks = potential.Forks

    let rec from (choices: int list) (probability: float) =
        let depth = choices.Length

        if
            depth = potential.GateTimes.Length
            || (depth > 0 && forks[depth - 1].IsConsent && List.last choices = 1)
        then
            let start = Patient.died (lifetime potential choices) |> Patient.withCovariate "x" potential.Covariate

            let cross patient (g: int, choice: int) =
                Patient.through forks[g].Name (options forks[g]).[choice] potential.GateTimes[g] patient

            [ List.fold cross start (List.indexed choices), probability ]
        else
            from (choices @ [ 0 ]) (probability * forks[depth].First)
            @ from (choices @ [ 1 ]) (probability * (1.0 - forks[depth].First))

    from [] 1.0

[<Literal>]
let private Horizon = 4.0

/// The mean of the potential outcomes under a regime.
let truth (world: World) (regime: Regime) (estimand: Estimand) : float =
    world.Potentials
    |> List.averageBy (fun potential ->
        let follow (history: (string * string) list) (fork: Fork) =
            history @ [ fork.Name, (Regime.optionAt history fork.Name regime).Value ]

        let reached = List.take potential.GateTimes.Length potential.Forks

        let choices =
            List.map2
                (fun fork (_, option) -> Array.findIndex ((=) option) (options fork))
                reached
                (List.fold follow [] reached)

        let time = lifetime potential choices

        match estimand with
        | Estimand.Mean -> min time Horizon
        | Estimand.Survival at -> if time > at then 1.0 else 0.0)

/// Whether the estimator's average over all the trials is exactly a target.
let averagesTo (target: World -> Regime -> Estimand -> float) (estimator: Estimator) (world: World) : Verdict =
    let gates =
        [ for fork in world.Forks do
              let probabilities = List.zip (List.ofArray (options fork)) [ fork.First; 1.0 - fork.First ]

              (if fork.IsConsent then
                   Gate.knownConsent fork.Name "yes" probabilities
               else
                   Gate.known fork.Name probabilities)
              |> Gate.withEveryOption ]

    let extend (trials: (Patient list * float) list) (potential: Potential) =
        [ for patients, sofar in trials do
              for patient, probability in courses potential -> patient :: patients, sofar * probability ]

    let trials =
        [ for patients, probability in List.fold extend [ [], 1.0 ] world.Potentials ->
              Trial.ofPatients gates patients |> Result.defaultWith (List.head >> string >> failwith), probability ]

    if trials |> List.exists (fun (trial, _) -> (Estimator.objection trial estimator).IsSome) then
        DoesNotApply
    else
        let regimes = [ for trial, probability in trials -> Regime.all Horizon trial, probability ]

        Outputs.verdictOf
            [ for index, regime in Array.indexed (fst regimes.Head) do
                  let formulas =
                      [ for all, probability in regimes -> Estimator.formula estimator all[index], probability ]

                  for estimand in [ Estimand.Mean; Estimand.Survival 0.0; Estimand.Survival 2.0 ] do
                      if Estimator.gives estimand (fst trials.Head) estimator then
                          Outputs.differ
                              1e-12
                              "the average over every randomization"
                              { Regime = regime.Label; Estimand = estimand; Estimate = None }
                              (formulas
                               |> List.sumBy (fun (formula, probability) -> probability * (formula estimand).Value))
                              (target world regime estimand) ]
