/// Tests whether a column predicts the option taken, within groups of patients who should share their probabilities.
/// Each test is of a sum over those who took an option, against its mean and variance had they been drawn at random.
module internal TwoStage.Engine.Association

open MathNet.Numerics.Statistics

/// A column among the patients of one group.
[<NoEquality; NoComparison>]
type Sample =
    {
        /// Groups with the same key have the same options, and are also tested together.
        Key: int
        Options: int[]
        /// A number, or the code of a category; NaN where it is missing.
        Values: float[]
        /// Each patient's cluster, if the options were assigned to whole clusters.
        Clusters: int[] option
    }

/// The clusters of some rows, if whole clusters made a choice.
let clustersOf (data: Data) (choice: int[]) : int[] -> int[] option =
    let whole = data.Unit.Clusters |> Option.filter (fun _ -> ClusterDesign.isByCluster data choice)
    fun rows -> whole |> Option.map (fun clusters -> Vector.gather clusters.OfRow rows)

/// A category is tested only where this many patients have it and this many do not.
[<Literal>]
let private FewestInLevel = 4

/// The commonest categories that are tested.
[<Literal>]
let private MostLevels = 30

/// A sum's excess over its mean, and its variance. Counts are whole, so they take a correction for continuity.
type private Score = { Excess: float; Variance: float; Whole: bool }

let private scoreOf (whole: bool) (x: float[]) (took: bool[]) =
    let size, takers = float x.Length, float (Vector.count took.Length (fun i -> took[i]))
    let mean = Vector.sum x / size
    let spread = Vector.sumOf x.Length (fun i -> pown (x[i] - mean) 2)

    { Excess = Vector.sumOf x.Length (fun i -> if took[i] then x[i] - mean else 0.0)
      Variance = Vector.over (takers * (size - takers) * spread) (size * (size - 1.0))
      Whole = whole }

let private pValue (score: Score) =
    Confidence.twoSided (max 0.0 (abs score.Excess - (if score.Whole then 0.5 else 0.0)) / sqrt score.Variance)

/// Whether each value goes with one option, and each option with one value.
let recodes (sample: Sample) : bool =
    let count (items: 'T[]) = (Array.distinct items).Length
    let values = sample.Values |> Array.map (fun value -> if System.Double.IsNaN value then infinity else value)
    count values = count sample.Options && count (Array.zip values sample.Options) = count values

/// Of two categories or options, the second says nothing that the first does not.
let private informative (items: 'T[]) =
    if items.Length = 2 then items[..0] else items

/// The least p-value, allowing for the number of tests; none if nothing could be tested. Numbers enter by their ranks.
/// The tests within groups are one family, and those that pool the groups another.
let test (numeric: bool) (samples: Sample list) : float option =
    let levels =
        if numeric then
            [||]
        else
            samples
            |> Seq.collect _.Values
            |> Seq.filter (System.Double.IsNaN >> not)
            |> Seq.countBy id
            |> Seq.sortByDescending snd
            |> Seq.truncate MostLevels
            |> Seq.map fst
            |> Array.ofSeq
            |> informative

    let scores (options: int[]) (sample: Sample) =
        let seen = Vector.where sample.Values.Length (fun i -> not (System.Double.IsNaN sample.Values[i]))
        let values, taken = Vector.gather sample.Values seen, Vector.gather sample.Options seen

        let features =
            if numeric then
                [| ArrayStatistics.RanksInplace(Array.copy values, RankDefinition.Average)
                   |> Array.map (fun rank -> rank / float (values.Length + 1)) |]
            else
                levels
                |> Array.map (fun level -> values |> Array.map (fun value -> if value = level then 1.0 else 0.0))

        // Where clusters were randomized, each enters once, by its mean.
        let taken, features =
            match sample.Clusters with
            | None -> taken, features
            | Some clusters ->
                let members = [| 0 .. seen.Length - 1 |] |> Array.groupBy (fun k -> clusters[seen[k]]) |> Array.map snd

                members |> Array.map (fun own -> taken[own[0]]),
                features |> Array.map (fun x -> members |> Array.map (Array.averageBy (Array.get x)))

        [ for option in options do
              for feature, x in Array.indexed features do
                  let score = scoreOf (not numeric) x (taken |> Array.map ((=) option))
                  let having = if numeric then FewestInLevel else int (Vector.sum x)

                  if score.Variance > 0.0 then
                      (sample.Key, option, feature), score, min having (x.Length - having) >= FewestInLevel ]

    let all =
        [ for _, alike in List.groupBy _.Key samples do
              let options = alike |> Seq.collect _.Options |> Seq.distinct |> Seq.sort |> Array.ofSeq |> informative
              yield! List.collect (scores options) alike ]

    let within =
        [ for _, score, enough in all do
              if enough then
                  pValue score ]

    let pooled =
        [ for _, parts in all |> List.groupBy (fun (key, _, _) -> key) do
              let total (part: Score -> float) =
                  parts |> List.sumBy (fun (_, score, _) -> part score)

              if parts.Length > 1 && (numeric || total _.Variance >= 1.0) then
                  pValue { Excess = total _.Excess; Variance = total _.Variance; Whole = not numeric } ]

    match [ within; pooled ] |> List.filter (List.isEmpty >> not) with
    | [] -> None
    | families -> Some(families |> List.map (fun ps -> float ps.Length * List.min ps) |> List.min)
