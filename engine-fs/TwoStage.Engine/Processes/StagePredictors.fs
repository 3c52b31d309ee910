/// What is known about a patient in a spell, as predictors for working models.
module internal TwoStage.Engine.StagePredictors

let private timeOf (gate: GateColumn) =
    { Name = $"the time of the later stage ({gate.Name})"; Values = gate.Time; Named = false }

/// A gate's time and the covariates that it brings.
let broughtBy (gate: GateColumn) : Predictor[] =
    Array.append
        [| if gate.Timed then
               timeOf gate |]
        gate.Covariates

/// The spells that one gate opens; the first spells for gate -1.
let spellsAfter (regime: Regime) (gate: int) : int[] =
    let spells, gateOf = regime.ToHorizon.Spells, regime.Arm.Paths.Gate
    Vector.where spells.Count (fun j -> gateOf[spells.Path[j]] = gate)

let rowsOf (regime: Regime) (spells: int[]) : int[] =
    Vector.gather regime.Arm.Rows (Vector.gather regime.ToHorizon.Spells.Patient spells)

/// The entry covariates, which of the earlier randomizations were met, and whatever the gates up to a given one have
/// brought, for some spells that it opens.
let after (regime: Regime) (gate: int) (spells: int[]) : Predictor[] =
    let rows = rowsOf regime spells

    [| yield! Predictors.rows rows regime.Data.Covariates
       for column in Array.take (gate + 1) regime.Data.Gates do
           let passed = rows |> Array.map (fun row -> if column.Choice[row] >= 0 then 1.0 else 0.0)

           if Array.contains 1.0 passed then
               if column.Randomizes && Array.contains 0.0 passed then
                   { Name = $"the class ({column.Name})"; Values = passed; Named = false }

               for p in broughtBy column do
                   { p with
                       Values = rows |> Array.map (fun row -> if column.Choice[row] >= 0 then p.Values[row] else 0.0) } |]

/// W for each patient who is randomized again by the horizon, in a design with one gate a patient.
let atSecondRandomization (regime: Regime) : Predictor[] =
    let spells, gates = regime.ToHorizon.Spells, regime.Data.Gates
    let rows = rowsOf regime spells.Opened

    [| { Name = "the time of the second randomization"
         Values = Vector.gather spells.Start spells.Opened
         Named = false }
       yield! Predictors.rows rows regime.Data.Covariates
       yield! gates |> Array.collect _.Covariates |> Array.distinctBy _.Name |> Predictors.rows rows |]
