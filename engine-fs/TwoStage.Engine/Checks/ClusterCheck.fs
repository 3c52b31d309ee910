/// Warns of a column that looks like clusters which were randomized, and is not declared.
module internal TwoStage.Engine.ClusterCheck

/// Whether the rows with one key have the same value, but for one in fifty that may be miscoded.
let private decides (keys: int[]) (values: int[]) =
    let agreeing =
        Array.countBy id (Array.zip keys values)
        |> Array.groupBy (fst >> fst)
        |> Array.sumBy (snd >> Array.map snd >> Array.max)

    50 * (keys.Length - agreeing) <= keys.Length

/// It decides the group, and has at least twice as many values as there are groups, with three patients each on average.
/// A column that only spells out each patient's class and treatments does that too, and is no cluster.
let private looksLikeClusters (courseOf: int -> int list) (groups: int) (groupOf: int[]) (column: OtherColumn) =
    let known = Vector.where column.Rows.Length (fun k -> column.Values.Codes[k] >= 0 && groupOf[column.Rows[k]] >= 0)
    let rows, values = Vector.gather column.Rows known, Vector.gather column.Values.Codes known
    let count = (Array.distinct values).Length

    count >= 2 * groups
    && rows.Length >= 3 * count
    && 2 * known.Length > Vector.count column.Rows.Length (fun k -> groupOf[column.Rows[k]] >= 0)
    && decides values (Vector.gather groupOf rows)
    && (Array.distinct (Array.zip values (Array.map courseOf rows))).Length > (Array.distinctBy courseOf rows).Length

/// The column that looks like clusters, if any does. `kept` are the rows of the whole trial that are compared.
let suspect (others: OtherColumn list) (whole: Data) (kept: int[]) (compared: Data) : OtherColumn option =
    let categories =
        [ for covariate in whole.Baseline do
              match covariate with
              | Covariate.Category(name, labels) when not (others |> List.exists (fun other -> other.Name = name)) ->
                  let rows = AllocationCheck.thinned whole.Size
                  { Name = name; Rows = rows; Values = Labels.rows rows labels }
              | _ -> () ]

    let groupOf, randomizations = Array.create whole.Size -1, whole.Randomizations
    Vector.scatterInto groupOf kept compared.Arm

    let courseOf (row: int) =
        [ whole.Arm[row]
          yield! whole.Classes |> Option.map _.Codes[row] |> Option.toList
          yield! randomizations |> Array.map _.Choice[row] ]

    let isSuspect (column: OtherColumn) =
        OtherColumn.resemblance column.Name = Resemblance.Nothing
        && looksLikeClusters courseOf compared.Arms.Length groupOf column

    let candidates =
        if compared.Arms.Length > 1 && Variance.isSumOverPatients whole.Unit then
            others @ categories
        else
            []

    // Of wards within clinics, the clinics are the safer unit.
    candidates
    |> List.filter isSuspect
    |> List.sortBy (fun column -> column.Values.Names.Length, column.Name)
    |> List.tryHead

let warnOf (whole: Data) (kept: int[]) (column: OtherColumn) : Checked =
    let values = Array.init whole.Size (fun row -> $"row {row}")

    for k, row in Array.indexed column.Rows do
        values[row] <- defaultArg (Labels.name column.Values k) values[row]

    { Warnings =
        [ Note.create
              "cluster-undeclared"
              ($"All or nearly all the patients who share a value of {column.Name} had the same treatment, as if it had been randomized in their place. "
               + $"If so, the intervals are too narrow and the p-values too small: add the option `cluster: {column.Name}`. If not, add the option `ignore: {column.Name}`.") ]
      // Of a very large file only a sample of the column is read, which is too little for a cross-check.
      Doubts =
        [ if column.Rows.Length = whole.Size then
              Doubt.Clusters(Vector.gather values kept) ] }
