namespace TwoStage.Engine.Results

open TwoStage.Engine

/// One baseline characteristic, or one of its levels, in one arm.
[<Sealed>]
type BaselineRow internal (cell: BaselineCell) =
    inherit TableRow(AnalysisTables.baseline.Names, AnalysisTables.baseline.Reader cell)

    /// The characteristic's name.
    member _.Characteristic: string = cell.Characteristic

    /// The level of a category; none for a number.
    member _.Level: string option = cell.Level

    /// The arm.
    member _.Group: string = cell.Group

    /// The patients at the level or, for a number, those who have a value.
    member _.Patients: int = cell.Patients

    /// The patients of the arm who have no value.
    member _.Missing: int = cell.Missing

    /// The mean of a number.
    member _.Mean: float option = Exported.number (Some cell.Summary[0])

    /// Its standard deviation.
    member _.StandardDeviation: float option = Exported.number (Some cell.Summary[1])

    /// Its lower quartile, as R's `quantile` gives it.
    member _.LowerQuartile: float option = Exported.number (Some cell.Summary[2])

    /// Its median.
    member _.Median: float option = Exported.number (Some cell.Summary[3])

    /// Its upper quartile.
    member _.UpperQuartile: float option = Exported.number (Some cell.Summary[4])

/// One treatment of a regime.
[<Sealed>]
type RegimeStep internal (stage: int, patients: string option, treatment: string) =
    /// The stage, from 1.
    member _.Stage: int = stage

    /// The class of patients that it is for, where that tells it from another step.
    member _.Class: string option = patients

    /// The treatment.
    member _.Treatment: string = treatment

module internal RegimeSteps =
    let ofWeights (data: Data) (weights: RegimeWeights) : RegimeStep list =
        let shared (gate: GateColumn) =
            data.Gates
            |> Array.filter (fun other -> other.Randomizes && other.Stage = gate.Stage)
            |> Array.length
                >
                1

        RegimeStep(1, None, data.Arms[weights.Arm.Index])
        :: [ for position, (index, option) in List.indexed weights.Treatments do
                 let gate = data.Gates[index]
                 let patients = gate.Class |> Option.orElse (if shared gate then Some gate.Name else None)
                 RegimeStep(defaultArg gate.Stage (position + 2), patients, gate.Options[option]) ]
