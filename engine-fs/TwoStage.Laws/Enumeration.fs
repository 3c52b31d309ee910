/// Exact averages over every way that a small trial's gates could have gone.
module internal TwoStage.Laws.Enumeration

open FsCheck
open FsCheck.FSharp
open TwoStage.Engine

/// A gate with two options. Whoever takes the second at a consent goes no further.
type Fork =
    {
        Name: string
        IsConsent: bool
        /// The probability of the first option, and what it is for a patient who had "b" at any earlier gate.
        First: float
        FirstAfterB: float
    }

/// A patient's potential outcomes from some point on: how long they would live, or the next gate that they would meet,
/// the wait for it, and what would follow each option.
type Fate =
    | Dies of after: float
    | Meets of fork: Fork * wait: float * onward: Fate list

/// `Rules` are seeds, each of which picks one option for every history.
type World = { Forks: Fork list; Patients: (Fate * float) list; Rules: int list }

type History = (string * string) list

let private options (fork: Fork) =
    if fork.IsConsent then [ "yes"; "no" ] else [ "a"; "b" ]

let rec private countOf (fate: Fate) =
    match fate with
    | Dies _ -> 1
    | Meets(_, _, onward) -> List.sumBy countOf onward

/// At each stage a patient dies, or meets one of its gates. Which of these may depend on every earlier option.
let rec private fates (stages: Fork list list) : Gen<Fate> =
    let dying = Gen.choose (0, 4) |> Gen.map (float >> Dies)

    match stages with
    | [] -> dying
    | forks :: later ->
        let meeting =
            gen {
                let! fork, wait = Gen.zip (Gen.elements forks) (Gen.choose (0, 1))
                let! first, second = Gen.zip (fates later) (if fork.IsConsent then dying else fates later)
                return Meets(fork, float wait, [ first; second ])
            }

        Gen.frequency [ 1, dying; 3, meeting ]

/// Random trees of up to four gates in a row or three classes side by side, with so few patients that there are at most 128 trials.
let worlds: Gen<World> =
    let fork (name: string) =
        Gen.two (Gen.elements [ 0.5; 0.25; 0.7 ])
        |> Gen.map (fun (first, afterB) ->
            { Name = name; IsConsent = (name = "consent"); First = first; FirstAfterB = afterB })

    gen {
        let! consent = Gen.elements [ []; [ [ "consent" ] ] ]

        let! classes =
            Gen.elements [ [ 1 ]; [ 2 ]; [ 3 ]; [ 1; 1 ]; [ 2; 1 ]; [ 1; 2 ]; [ 1; 1; 1 ] ]
            |> Gen.map (List.mapi (fun stage count -> List.init count (fun k -> $"stage {stage + 2}, class {k + 1}")))

        let! stages = consent @ classes |> Gen.collectToList (Gen.collectToList fork)

        let! patients =
            Gen.choose (1, 6)
            |> Gen.bind (fun size -> Gen.listOfLength size (Gen.zip (fates stages) Generators.fraction))

        let! rules = Gen.listOfLength 4 (Gen.choose (0, 1_000_000))

        let affordable =
            patients
            |> List.scan (fun trials (fate, _) -> trials * countOf fate) 1
            |> List.tail
            |> List.filter (fun trials -> trials <= 128)

        return { Forks = List.concat stages; Patients = List.take affordable.Length patients; Rules = rules }
    }

/// Every course that one patient could take: the gates, options and times; the lifetime; and the probability.
let rec private courses (history: History) (now: float) (fate: Fate) =
    match fate with
    | Dies after -> [ [], now + after, 1.0 ]
    | Meets(fork, wait, onward) ->
        let first = if history |> List.exists (snd >> (=) "b") then fork.FirstAfterB else fork.First

        [ for option, chance, next in List.zip3 (options fork) [ first; 1.0 - first ] onward do
              for crossings, lifetime, probability in courses (history @ [ fork.Name, option ]) (now + wait) next ->
                  (fork.Name, option, now + wait) :: crossings, lifetime, chance * probability ]

/// A patient under a rule: each history and gate with the option picked there, and the lifetime.
let rec private follow (rule: int) (history: History) (now: float) (fate: Fate) =
    match fate with
    | Dies after -> [], now + after
    | Meets(fork, wait, onward) ->
        let place = String.concat "/" (fork.Name :: [ for gate, option in history -> gate + option ])

        let pick =
            if fork.IsConsent then
                0
            else
                System.Random(place |> Seq.fold (fun seed letter -> (31 * seed + int letter) % 1_000_003) rule).Next 2

        let option = (options fork)[pick]
        let picks, lifetime = follow rule (history @ [ fork.Name, option ]) (now + wait) onward[pick]
        (history, fork.Name, option) :: picks, lifetime

[<Literal>]
let private Horizon = 4.0

/// The mean of some potential lifetimes.
let truth (lifetimes: float list) (estimand: Estimand) : float =
    lifetimes
    |> List.averageBy (fun time ->
        match estimand with
        | Estimand.Mean -> min time Horizon
        | Estimand.Survival at -> if time > at then 1.0 else 0.0)

let private gateOf (fork: Fork) =
    let split (prefix: string) (first: float) =
        List.zip (options fork |> List.map ((+) prefix)) [ first; 1.0 - first ]

    (if fork.IsConsent then Gate.knownConsent fork.Name "yes" else Gate.known fork.Name) (
        split "" fork.First @ split "b/" fork.FirstAfterB
    )
    |> Gate.withEveryOption

let private trialsOf (world: World) =
    let extend (trials: (Patient list * float) list) (fate: Fate, covariate: float) =
        [ for patients, sofar in trials do
              for crossings, lifetime, probability in courses [] 0.0 fate ->
                  let cross patient (gate, option, time) =
                      Patient.through gate option time patient

                  List.fold cross (Patient.died lifetime |> Patient.withCovariate "x" covariate) crossings :: patients,
                  sofar * probability ]

    [ for patients, probability in List.fold extend [ [], 1.0 ] world.Patients ->
          Trial.ofPatients (List.map gateOf world.Forks) patients
          |> Result.defaultWith (List.head >> string >> failwith),
          probability ]

/// Whether the estimator's average over all the trials is exactly a target, which is given the potential lifetimes.
/// A trial in which nobody reached some history has no choice there, so one of its regimes stands for several rules.
let averagesTo (target: float list -> Estimand -> float) (estimator: Estimator) (world: World) : Verdict =
    let trials = trialsOf world

    let evidence (rule: int) =
        let picks, lifetimes = world.Patients |> List.map (fst >> follow rule [] 0.0) |> List.unzip

        let agrees (regime: Regime) =
            List.concat picks
            |> List.forall (fun (history, gate, option) ->
                Regime.optionAt history gate regime |> Option.forall ((=) option))

        let regimes =
            [ for trial, probability in trials ->
                  Regime.all Horizon trial |> Array.filter agrees |> Array.exactlyOne, probability ]

        let formulas = [ for regime, probability in regimes -> Estimator.formula estimator regime, probability ]

        [ for estimand in [ Estimand.Mean; Estimand.Survival 0.0; Estimand.Survival 2.0 ] do
              if Estimator.gives estimand (fst trials.Head) estimator then
                  Outputs.differ
                      1e-12
                      "the average over every randomization"
                      { Regime = (fst regimes.Head).Label; Estimand = estimand; Estimate = None }
                      (formulas |> List.sumBy (fun (formula, probability) -> probability * (formula estimand).Value))
                      (target lifetimes estimand) ]

    if trials |> List.exists (fun (trial, _) -> (Estimator.objection trial estimator).IsSome) then
        DoesNotApply
    else
        Outputs.verdictOf (Seq.collect evidence world.Rules)
