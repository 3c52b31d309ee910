/// Checks the mark tests' assumption that the groups' survival times differ by a scale factor.
module internal TwoStage.Engine.ShiftCheck

/// The deaths of each group that occur while every other group still has someone at risk.
let sharedDeaths (samples: Sample[]) (shifts: float[]) : int[] =
    let counts = Array.zeroCreate<int> samples.Length

    MarkScores.forEachDeath samples shifts (fun own _ _ atRisk _ ->
        if Array.min atRisk > 0.0 then
            counts[own] <- counts[own] + 1)

    counts

/// The largest excursion over time of any group's log-rank score, in standard deviations of the final score.
let private excursion (samples: Sample[]) (shifts: float[]) =
    let zeros () = Array.zeroCreate<float> samples.Length
    let score, variance, largest, now = zeros (), zeros (), zeros (), [| -infinity |]

    let record () =
        score |> Array.iteri (fun g value -> largest[g] <- max largest[g] (abs value))

    MarkScores.forEachDeath samples shifts (fun own _ time atRisk total ->
        if time > now[0] then
            record ()
            now[0] <- time

        for g in 0 .. samples.Length - 1 do
            let share = atRisk[g] / total
            score[g] <- score[g] + (if g = own then 1.0 else 0.0) - share
            variance[g] <- variance[g] + share * (1.0 - share))

    record ()

    let robust = lazy (MarkScores.covariance RankWeight.LogRank samples shifts)

    variance
    |> Array.mapi (fun g own -> if samples[g].Cluster.Length > 0 then max own robust.Value[g].[g] else own)
    |> Array.map2 (fun distance variance -> Vector.over distance (sqrt variance)) largest
    |> Array.max

/// Whether the calibrated curves differ by more than chance, at about the 5% level. The score wanders like a
/// Brownian bridge if the shift was estimated, and like Brownian motion if it was given.
let disagrees (estimated: bool) (samples: Sample[]) (shifts: float[]) : bool =
    let level = 0.05 / (if samples.Length = 2 then 1.0 else float samples.Length)

    let bound =
        if estimated then
            sqrt (log (2.0 / level) / 2.0)
        else
            MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, 1.0 - level / 4.0)

    excursion samples shifts > bound
