namespace TwoStage.Engine

open System
open System.Collections.Generic
open System.Runtime.CompilerServices

/// The groups within which variances are calibrated, for each position of an influence vector.
[<NoEquality; NoComparison>]
type internal PathNumbers =
    {
        /// A patient's path or, with clusters, the treatments that their whole cluster was assigned.
        OfUnits: Lazy<int[]>
        /// Each patient's own path, where patients were randomized within their clusters.
        WithinClusters: Lazy<int[]> option
    }

/// What identifies the patients of a trial, in the order of its input.
[<NoEquality; NoComparison>]
type internal Identities =
    {
        Ids: Lazy<string[] option>
        /// Each patient's follow-up and death; none for a measured outcome.
        FollowUp: (float[] * bool[]) option
        /// Each randomization that a patient reached, with its result. One patient cannot have two results.
        Treatments: int -> (string * string) list
    }

/// The patients by whom influence is keyed. `rows` gives the input row at each position of an influence vector.
/// There are `paths` for calibrated inference, and none for large-sample inference.
[<Sealed; AllowNullLiteral>]
type internal Roster
    (size: int, rows: Lazy<int[]>, identities: Identities, unit: IndependentUnit, paths: PathNumbers option) =
    let located = lazy (ConditionalWeakTable<Roster, int[]>())

    let grouped (numbers: int[]) =
        Sorting.buckets (Array.max numbers + 1) numbers

    let byPath = lazy (grouped paths.Value.OfUnits.Value)
    let withinClusters = lazy (paths.Value.WithinClusters |> Option.map (_.Value >> grouped))
    let clusterOf = lazy (Vector.gather unit.Clusters.Value.OfRow rows.Value)

    let unitsByPath =
        lazy
            (match unit with
             | IndependentUnit.Patient -> byPath.Value
             | IndependentUnit.Cluster clusters ->
                 let pathOf = Array.zeroCreate clusters.ClusterNames.Length
                 Vector.scatterInto pathOf clusterOf.Value paths.Value.OfUnits.Value
                 Sorting.buckets (byPath.Value.First.Length - 1) pathOf)

    let unions = lazy (ConditionalWeakTable<Roster, Roster>())

    member _.Size: int = size
    member _.Rows: int[] = rows.Value
    member _.Identities: Identities = identities
    member _.Unit: IndependentUnit = unit
    member _.IsCalibrated: bool = paths.IsSome
    member _.PathOf: int[] = paths.Value.OfUnits.Value

    /// Each position's cluster, in a roster that has clusters.
    member _.ClusterOf: int[] = clusterOf.Value

    /// The number of independent units.
    member _.UnitCount: int = unit.Clusters |> Option.fold (fun _ clusters -> clusters.ClusterNames.Length) size

    /// The units on each path: positions, or clusters.
    member _.UnitsByPath: Buckets = unitsByPath.Value

    member _.UnitsOn(path: int) : int =
        unitsByPath.Value.First[path + 1] - unitsByPath.Value.First[path]

    /// The positions on each of the patients' own paths, where those divide the clusters.
    member _.WithinClusters: Buckets option = withinClusters.Value

    /// The positions on each path, in order. No path spans two arms, unless a cluster does.
    member _.ByPath: Buckets = byPath.Value

    member _.PatientsOn(path: int) : int =
        byPath.Value.First[path + 1] - byPath.Value.First[path]

    member _.PathCount: int = byPath.Value.First.Length - 1

    /// A patient's identifier or, in a trial without any, their row number from 1.
    member _.Name(row: int) : string =
        match identities.Ids.Value with
        | Some ids -> ids[row]
        | None -> Text.count (row + 1)

    /// This roster's row for each row of another, or -1. Identifiers decide. Without them, two trials are of the
    /// same patients only if they have the same follow-up in every row, which chance would not bring about.
    member private _.RowsOf(other: Roster) : int[] =
        let sameFollowUp () =
            match identities.FollowUp, other.Identities.FollowUp with
            | Some(time, died), Some(otherTime, otherDied) ->
                time = otherTime && died = otherDied && Array.min time < Array.max time
            | _ -> false

        match identities.Ids.Value, other.Identities.Ids.Value with
        | Some ids, Some others ->
            let rowOf = Dictionary<string, int>(ids.Length, StringComparer.Ordinal)
            ids |> Array.iteri (fun row id -> rowOf[id] <- row)

            if rowOf.Count < ids.Length || (Array.distinct others).Length < others.Length then
                raise (ArgumentException "Two patients of one trial have the same identifier. Give each their own.")

            others |> Array.map (fun id -> rowOf.GetValueOrDefault(id, -1))
        | _ when sameFollowUp () -> Array.init size id
        | _ ->
            raise (
                ArgumentException(
                    "These estimates come from different trials, so their covariance is unknown. "
                    + "If the trials share patients, give every patient an identifier in both."
                )
            )

    /// Two unrelated trials may both number their patients from 1. Their treatments then give them away.
    member private roster.CheckSamePatient(row: int, other: Roster, otherRow: int) : unit =
        let cluster (own: Roster) (at: int) =
            own.Unit.Clusters |> Option.map (fun clusters -> clusters.ClusterNames[clusters.OfRow[at]])

        if cluster roster row <> cluster other otherRow then
            raise (
                ArgumentException
                    $"Patient {roster.Name row} is not in the same cluster in the two trials. Give both the same clusters."
            )

        for randomization, treatment in identities.Treatments row do
            for otherRandomization, otherTreatment in other.Identities.Treatments otherRow do
                if randomization = otherRandomization && treatment <> otherTreatment then
                    raise (
                        ArgumentException(
                            $"These estimates come from different trials: patient {roster.Name row} had {treatment} in one "
                            + $"and {otherTreatment} in the other. Give different patients different identifiers."
                        )
                    )

    /// This roster's position for each position of another; -1 for a patient whom it lacks.
    member roster.Locate(other: Roster) : int[] =
        located.Value.GetValue(
            other,
            fun other ->
                let matched, position = roster.RowsOf other, Array.zeroCreate<int> size
                roster.Rows |> Array.iteri (fun at row -> position[row] <- at)

                for otherRow in Vector.where matched.Length (fun otherRow -> matched[otherRow] >= 0) do
                    roster.CheckSamePatient(matched[otherRow], other, otherRow)

                other.Rows |> Array.map (fun row -> if matched[row] < 0 then -1 else position[matched[row]])
        )

    /// These patients, followed by any that only the other roster has.
    member roster.Union(other: Roster) : Roster =
        let widen (other: Roster) =
            let positions = roster.Locate other

            match Vector.gather other.Rows (Vector.where other.Size (fun at -> positions[at] < 0)) |> Array.sort with
            | [||] -> roster
            | added ->
                let ids = Array.append (Array.init size roster.Name) (Array.map other.Name added)

                let treatments row =
                    if row < size then identities.Treatments row else other.Identities.Treatments added[row - size]

                // Either trial's calibration is kept, and the other's patients are then one more path.
                let joined () =
                    let ofRow (source: Roster) (first: int) =
                        let byRow = Array.create source.Size first

                        if source.IsCalibrated then
                            source.Rows |> Array.iteri (fun at row -> byRow[row] <- first + source.PathOf[at])

                        byRow

                    let own = ofRow roster 0
                    Array.append own (Vector.gather (ofRow other (Array.max own + 1)) added)

                // Beside clusters, a patient from a trial that has none is a cluster alone.
                let clusterOfRow (source: Roster) (row: int) =
                    match source.Unit with
                    | IndependentUnit.Patient -> $"patient {source.Name row}"
                    | IndependentUnit.Cluster clusters -> clusters.ClusterNames[clusters.OfRow[row]]

                Roster(
                    ids.Length,
                    lazy (Array.init ids.Length id),
                    { Ids = lazy (Some ids); FollowUp = None; Treatments = treatments },
                    (match unit, other.Unit with
                     | IndependentUnit.Patient, IndependentUnit.Patient -> IndependentUnit.Patient
                     | _ ->
                         Array.append (Array.init size (clusterOfRow roster)) (Array.map (clusterOfRow other) added)
                         |> IndependentUnit.ofNames),
                    (if roster.IsCalibrated || other.IsCalibrated then
                         Some { OfUnits = lazy (joined ()); WithinClusters = None }
                     else
                         None)
                )

        if obj.ReferenceEquals(roster, other) then roster else unions.Value.GetValue(other, widen)
