namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// The patients of an arm who took one option at one gate.
[<Sealed>]
type Branch internal (row: TwoStage.Engine.Branch) =
    /// The gate, in words.
    member _.Gate: string = row.Gate

    /// The treatment or decision.
    member _.Option: string = row.Option

    /// The number of patients.
    member _.Patients: int = row.Patients

    /// The probability that was used; none if it differs from patient to patient.
    member _.Probability: float option = Edge.number row.Probability

/// The patients who had one first treatment.
[<Sealed>]
type ArmSummary internal (row: TwoStage.Engine.ArmSummary) =
    /// The first treatment.
    member _.Label: string = row.Label

    /// The number of patients.
    member _.Patients: int = row.Patients

    /// The number of deaths.
    member _.Deaths: int = row.Deaths

    /// The patients who reached no consent decision or further randomization.
    member _.PatientsWithoutGate: int = row.Ungated

    /// What the others chose or were assigned.
    member _.Branches: IReadOnlyList<Branch> = Edge.map Branch row.Branches

/// How evenly a regime's weight is spread over its patients.
[<Sealed>]
type RegimeSummary internal (row: TwoStage.Engine.RegimeSummary) =
    /// The regime's label.
    member _.Label: string = row.Label

    /// The patients who never left the regime.
    member _.Followers: int = row.Followers

    /// The squared sum of the weights over the sum of their squares.
    member _.EffectiveSize: float = row.EffectiveSize

    /// The largest weight that the gates give a patient.
    member _.LargestWeight: float = row.LargestWeight

    /// The last time at which survival is estimated; none if there is no such limit.
    member _.FollowUpEnd: float option = Edge.number row.FollowUpEnd
