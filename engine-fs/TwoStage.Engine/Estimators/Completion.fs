/// Gives every patient an outcome at a visit, whether or not they were seen there. Going back through the gates, one who was
/// lost takes what was predicted for them then, and one who was kept has their residual from that divided by their chance.
/// The mean is right if either the chances or the predictions are (Robins, Rotnitzky and Zhao 1995).
module internal TwoStage.Engine.Completion

/// With fewer patients than this for each slope, the values seen are the only predictors.
[<Literal>]
let private PerSlope = 10

/// What the slopes predict for each member of a gate, from the outcomes of those who were kept at it.
let private predictions (regime: Regime) (outcomes: float[]) (loss: Loss) : float[] =
    let data, visits = regime.Data, regime.Data.Endpoint.Visits.Value
    let lost = Vector.gather loss.Members (Vector.where loss.Members.Length (fun k -> loss.Residuals[k] < 0.0))
    let patients, before = Array.append loss.Kept lost, fun (_: int) -> loss.Visit - 1
    let rows, cells = Regime.rowsOf patients regime, Vector.gather loss.Cells patients
    let entry = Array.append data.BaselineValues data.Covariates

    let predictors =
        [| Visits.lastSeen visits before rows
           Visits.meanSeen visits before rows
           if loss.Kept.Length >= PerSlope * (entry.Length + 2) then
               yield! Predictors.rows rows entry |]

    let y = Array.append (Vector.gather outcomes loss.Kept) (Array.create lost.Length nan)
    let byPatient = Array.zeroCreate regime.Size
    Vector.scatterInto byPatient patients (SharedSlopes.predict None y cells predictors).Fitted
    Vector.gather byPatient loss.Members

/// Moves the predictions in each cell so that the residuals of those who were kept, weighted by the number that each stands in for,
/// add up to zero. One heavy patient can then take the mean no further than their own outcome.
let private balanced (weights: float[]) (outcomes: float[]) (loss: Loss) (predicted: float[]) : float[] =
    let cells = Vector.gather loss.Cells loss.Members
    let sums, totals = Array.zeroCreate<float>(Array.max cells + 1), Array.zeroCreate<float>(Array.max cells + 1)

    for k in Vector.where cells.Length (fun k -> loss.Residuals[k] >= 0.0) do
        let others = weights[loss.Members[k]] * (1.0 / loss.Chances[k] - 1.0)
        sums[cells[k]] <- sums[cells[k]] + others * (outcomes[loss.Members[k]] - predicted[k])
        totals[cells[k]] <- totals[cells[k]] + others

    predicted |> Array.mapi (fun k value -> value + Vector.over sums[cells[k]] totals[cells[k]])

/// Each patient's weight on reaching each gate.
let private weightsBefore (size: int) (losses: Loss list) : float[] list =
    let past (before: float[]) (loss: Loss) =
        let after = Array.copy before
        loss.Members |> Array.iteri (fun k i -> after[i] <- before[i] / loss.Chances[k])
        after

    List.scan past (Array.create size 1.0) losses |> List.truncate losses.Length

/// For the regimes of one arm: each as if nobody were lost, and the influence of the fitted chances on its weighted mean.
let ofArm (first: Regime) (attendance: Attendance) : Regime -> Regime * Estimate =

    let imputed, completed = Regime.outcome Estimand.Mean first, Regime.outcome Estimand.Mean first

    /// By gate, what the kept patients' residuals come to once they are divided by every chance up to there.
    let residuals =
        (attendance.Losses, weightsBefore first.Size attendance.Losses, [])
        |||> List.foldBack2 (fun loss before later ->
            let own = Array.zeroCreate first.Size

            let predicted =
                if loss.Members.Length > 0 then
                    predictions first imputed loss |> balanced before completed loss
                else
                    [||]

            let usual = Vector.over (Vector.sum (Vector.gather imputed loss.Kept)) (float loss.Kept.Length)

            for i in loss.Unrepresented do
                imputed[i] <- usual
                completed[i] <- usual

            for k in 0 .. loss.Members.Length - 1 do
                let i = loss.Members[k]

                if loss.Residuals[k] < 0.0 then
                    imputed[i] <- predicted[k]
                else
                    own[i] <- (completed[i] - predicted[k]) / loss.Chances[k]

                completed[i] <- predicted[k] + own[i]

            (loss, Vector.multiply before own) :: later)

    let whole = first.ToHorizon.CompletedBy completed

    fun regime ->
        let weights, influence = Regime.weights regime, Array.zeroCreate regime.Size

        for loss, own in residuals do
            Losses.addInfluence influence (Vector.multiply weights own) loss

        regime.Within whole, Regime.estimate 0.0 influence regime / Vector.sum weights
