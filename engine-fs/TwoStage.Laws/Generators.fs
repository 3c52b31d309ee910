namespace TwoStage.Laws

open FsCheck
open FsCheck.FSharp
open TwoStage.Engine

/// A small trial: what `Trial.ofPatients` takes.
[<Sealed>]
type Case internal (gates: Gate list, patients: Patient list) =
    /// The gates, in order.
    member _.Gates: Gate list = gates

    /// The patients.
    member _.Patients: Patient list = patients

    /// The gates' names, then a line for each patient.
    override _.ToString() : string =
        let line (p: Patient) =
            let crossings =
                p.Crossings |> List.map (fun (gate, option, time) -> $"{gate} {option} at {Text.exact time}")

            let covariates = [ for pair in p.Covariates -> $"{pair.Key} = {Text.exact pair.Value}" ]

            let accruals =
                p.Accruals
                |> List.map (fun (start, stop, amount) ->
                    $"{Text.exact amount} from {Text.exact start} to {Text.exact stop}")

            Text.list (
                [ p.Arm; (if p.Died then "died at " else "censored at ") + Text.exact p.Time ]
                @ crossings
                @ covariates
                @ accruals
            )

        String.concat
            "\n"
            ($"gates: {Text.list (List.map (fun (gate: Gate) -> gate.Name) gates)}" :: List.map line patients)

/// Generators of awkward trials: they have ties, times of zero, heavy censoring and tiny groups on purpose.
[<RequireQualifiedAccess>]
module Generators =
    let private chance (percent: int) =
        Gen.choose (1, 100) |> Gen.map (fun roll -> roll <= percent)

    let internal fraction: Gen<float> = Gen.choose (0, 999_983) |> Gen.map (fun k -> float k / 999_983.0)

    /// A time up to a limit: a whole number in a tied trial.
    let private timeUpTo (tied: bool) (limit: float) =
        if tied then Gen.choose (0, int limit) |> Gen.map float else fraction |> Gen.map ((*) limit)

    let private cross (tied: bool) (patient: Patient) (gate: Gate) =
        gen {
            let since = patient.Crossings |> List.fold (fun _ (_, _, time) -> time) 0.0
            let! wait = timeUpTo tied (patient.Time - since)

            let! option =
                if gate.Required.IsSome then
                    Gen.elements [ "yes"; "yes"; "yes"; "no" ]
                else
                    Gen.elements [ "a"; "b" ]

            return Patient.through gate.Name option (min patient.Time (since + wait)) patient, option <> "no"
        }

    let private patient (tied: bool) (censoring: int) (arms: string list) (gates: Gate list) =
        let rec onward (gates: Gate list) (patient: Patient) =
            gen {
                let! reaches = chance 75

                match gates with
                | gate :: later when reaches ->
                    let! crossed, stays = cross tied patient gate
                    return! onward (if stays then later else []) crossed
                | _ -> return patient
            }

        gen {
            let! time, censored, arm = Gen.zip3 (timeUpTo tied 6.0) (chance censoring) (Gen.elements arms)
            let! x = fraction
            let start = if censored then Patient.censored time else Patient.died time
            return! start |> Patient.inArm arm |> Patient.withCovariate "x" (x + time / 6.0) |> onward gates
        }

    /// Trials with the given gates, of one or two arms and 1 to 60 patients, each with a covariate "x".
    /// A randomization's options are "a" and "b", and a consent's are "yes" and "no".
    let trialsWith (gates: Gate list) : Gen<Case> =
        gen {
            let! tied, censoring, arms =
                Gen.zip3 (chance 60) (Gen.elements [ 0; 30; 30; 70 ]) (Gen.elements [ [ "A" ]; [ "A"; "B" ] ])

            let! size = Gen.oneof [ Gen.choose (1, 8); Gen.choose (9, 30); Gen.choose (31, 60) ]
            let! patients = Gen.listOfLength size (patient tied censoring arms gates)
            return Case(gates, patients)
        }

    /// Trials of every design: no gate, one with known or estimated probabilities, consent of both kinds, and three gates.
    let trials: Gen<Case> =
        let known name =
            Gate.known name [ "a", 0.625; "b", 0.375 ]

        [ []
          [ Gate.estimated "second" ]
          [ known "second" ]
          [ Gate.consent "consent" "yes"; known "second" ]
          [ Gate.logisticConsent "consent" "yes"; Gate.estimated "second" ]
          [ Gate.consent "consent" "yes"; Gate.estimated "second"; known "third" ] ]
        |> List.map trialsWith
        |> Gen.oneof

    /// The same trials with amounts that accrue: over the whole of follow-up, over a part, and at an instant.
    let withAccruals (trials: Gen<Case>) : Gen<Case> =
        let accrue (patient: Patient) =
            gen {
                let! steady, later, lump = Gen.three (Gen.choose (0, 4))
                let! start, instant = Gen.two (timeUpTo (patient.Time = floor patient.Time) patient.Time)

                return
                    patient
                    |> Patient.accruing 0.0 patient.Time (0.25 * float steady * patient.Time)
                    |> Patient.accruing start patient.Time (0.5 * float later)
                    |> Patient.accruing instant instant (0.25 * float lump)
            }

        trials
        |> Gen.bind (fun case ->
            Gen.collectToList accrue case.Patients |> Gen.map (fun patients -> Case(case.Gates, patients)))

    /// Generated trials that shrink by losing a patient.
    let shrinking (trials: Gen<Case>) : Arbitrary<Case> =
        Arb.fromGenShrink (
            trials,
            fun case ->
                Seq.init (if case.Patients.Length > 1 then case.Patients.Length else 0) (fun k ->
                    Case(case.Gates, List.removeAt k case.Patients))
        )
