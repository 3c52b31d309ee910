/// Warns of a column that predicts a later treatment, although the design says that nothing should.
module internal TwoStage.Engine.AllocationCheck

/// So many patients find any dependence that matters, and keep the check cheap in a huge trial.
[<Literal>]
let private MostRows = 20_000

/// A column of numbers with this few values is tested as categories.
[<Literal>]
let private MostCodes = 6

/// A column to try, with its values for some rows.
[<NoEquality; NoComparison>]
type private Suspect =
    {
        Name: string
        Rows: int[]
        Values: float[]
        Numeric: bool
        /// The gates that it could have been known at.
        KnownAt: GateColumn -> bool
        /// A response is suspect in advance, so is not discounted for the other columns. And if it fixes the treatment
        /// it shows a class of its own, where another column is only a recoding.
        IsResponse: bool
    }

/// Positions that are spread evenly, and in no rhythm that an order of allocation could share.
let thinned (length: int) : int[] =
    if length <= MostRows then
        [| 0 .. length - 1 |]
    else
        Vector.where length (fun k -> Streams.lattice k 0 * float length < float MostRows)

let private ofNumbers (name: string) (rows: int[]) (values: float[]) =
    let distinct =
        values
        |> Seq.filter (System.Double.IsNaN >> not)
        |> Seq.distinct
        |> Seq.truncate (MostCodes + 1)
        |> Seq.length

    { Name = name
      Rows = rows
      Values = values
      Numeric = distinct > MostCodes
      KnownAt = (fun _ -> true)
      IsResponse = false }

/// A file that is sorted by treatment makes any numbering of its rows predict the treatment.
let private isNumbering (values: float[]) =
    values |> Array.forall (fun value -> value = floor value)
    && (Array.distinct values).Length = values.Length
    && (values = Array.sort values || Array.max values - Array.min values < 2.0 * float values.Length)

let private ofColumn (column: OtherColumn) =
    let kept, numbers = thinned column.Rows.Length, Array.map Labels.number column.Values.Names
    let numeric = Array.forall Option.isSome numbers

    let valueOf code =
        if code < 0 then nan
        elif numeric then numbers[code].Value
        else float code

    let found =
        ofNumbers
            column.Name
            (Vector.gather column.Rows kept)
            (kept |> Array.map (fun k -> valueOf column.Values.Codes[k]))

    let suspect = { found with Numeric = numeric && found.Numeric }

    match OtherColumn.resemblance column.Name with
    | _ when suspect.Numeric && isNumbering suspect.Values -> None
    | Resemblance.Aftermath -> None
    | Resemblance.Treatment stage
    | Resemblance.TreatmentTime stage
    | Resemblance.PartOf stage -> Some { suspect with KnownAt = fun gate -> gate.Stage > Some stage }
    | Resemblance.Response -> Some { suspect with IsResponse = true }
    | Resemblance.Nothing -> Some suspect

/// Whether a column holds the codes that were merged into the response: each of its values goes with one response.
let private refines (response: Labels) (suspect: Suspect) =
    let pairs =
        Array.zip suspect.Values (Vector.gather response.Codes suspect.Rows)
        |> Array.filter (fun (value, code) -> code >= 0 && not (System.Double.IsNaN value))
        |> Array.distinct

    pairs.Length <= MostCodes && (Array.distinctBy fst pairs).Length = pairs.Length

let private suspects (response: Labels option) (others: OtherColumn list) (data: Data) =
    let rows = thinned data.Size

    let ofPredictor (p: Predictor) =
        ofNumbers (p.Name.Split '=').[0] rows (Vector.gather p.Values rows)

    [ for suspect in List.choose ofColumn others do
          { suspect with
              IsResponse =
                  suspect.IsResponse
                  || (not suspect.Numeric && response |> Option.exists (fun labels -> refines labels suspect)) }
      for labels in Option.toList response do
          { ofNumbers
                "response"
                rows
                (rows |> Array.map (fun row -> if labels.Codes[row] < 0 then nan else float labels.Codes[row])) with
              IsResponse = true }
      yield! Array.map ofPredictor data.Covariates
      // The classes of one stage share its covariates.
      for first in data.Gates |> Array.distinctBy GateColumn.field do
          for p in first.Covariates do
              { ofPredictor p with KnownAt = fun gate -> GateColumn.field gate = GateColumn.field first } ]

/// The number of each patient's site at a gate, or -1.
let private sitesAt (trial: Trial) (gate: int) =
    let numbers = Array.create trial.Size -1

    for arm in trial.Arms do
        let paths, strata =
            arm.Paths, trial.Data.Gates[gate].ProbabilityStrata |> Option.fold (fun _ strata -> strata.Names.Length) 1

        let site =
            Arm.alongPaths arm -1 (fun kept path ->
                if paths.Gate[path] = gate then
                    (arm.Tree.NodeOf[path] * strata + paths.Stratum[path]) * trial.Arms.Length + arm.Index
                else
                    kept)

        arm.Rows |> Array.iteri (fun i row -> numbers[row] <- site[arm.Last[i]])

    numbers

let private samples (data: Data) (gates: (int * GateColumn * int[]) list) (suspect: Suspect) : Association.Sample list =
    [ for index, gate, sites in gates do
          if suspect.KnownAt gate then
              let clustersOf = Association.clustersOf data gate.Choice

              for _, members in
                  Vector.where suspect.Rows.Length (fun k -> sites[suspect.Rows[k]] >= 0)
                  |> Array.groupBy (fun k -> sites[suspect.Rows[k]]) do
                  let sample: Association.Sample =
                      { Key = index
                        Options = members |> Array.map (fun k -> gate.Choice[suspect.Rows[k]])
                        Values = Vector.gather suspect.Values members
                        Clusters = clustersOf (Vector.gather suspect.Rows members) }

                  if suspect.IsResponse || suspect.Numeric || not (Association.recodes sample) then
                      sample ]

let private describe (suspect: Suspect) (p: float) =
    let remedy =
        if suspect.Numeric then
            "If the odds depended on it, give its groups with the option `probability-by`, or each patient's odds with the option `probability-column`."
        else
            $"If its values had different odds, add the option `probability-by: {suspect.Name}`; if they had different options, add the option `tailoring: {suspect.Name}`."

    Note.create
        "allocation-depends"
        ($"Column {suspect.Name} predicts the later treatment ({Text.pValue p}, allowing for the columns tried), and the design as declared does not allow for that. "
         + $"The weights are then wrong, and regimes can seem to differ when no treatment does anything. {remedy} "
         + $"If it was recorded after that randomization, add the option `ignore: {suspect.Name}`.")

/// `threshold` is the chance of any warning in a sound trial.
let notes (threshold: float) (response: Labels option) (others: OtherColumn list) (trial: Trial) : Note list =
    let gates =
        Array.indexed trial.Data.Gates
        |> Array.filter (fun (_, gate) -> gate.Randomizes && gate.Options.Length > 1 && not gate.Model.IsForEachPatient)

    match if gates.Length = 0 then [] else suspects response others trial.Data with
    | [] -> []
    | all ->
        let located = [ for index, gate in gates -> index, gate, sitesAt trial index ]

        let tried =
            all
            |> List.choose (fun suspect ->
                Association.test suspect.Numeric (samples trial.Data located suspect)
                |> Option.map (fun p -> suspect, p))

        let found =
            tried
            |> List.map (fun (suspect, p) -> suspect, (if suspect.IsResponse then p else p * float tried.Length))
            |> List.filter (fun (_, p) -> p < threshold)
            |> List.sortBy snd
            |> List.distinctBy (fun (suspect, _) -> suspect.Name)

        let first, rest = List.splitAt (min 3 found.Length) found

        [ for suspect, p in first do
              describe suspect p
          if not rest.IsEmpty then
              Note.create
                  "allocation-depends"
                  $"These columns predict the later treatment too, with the same remedies: {Text.list [ for suspect, _ in rest -> suspect.Name ]}." ]
