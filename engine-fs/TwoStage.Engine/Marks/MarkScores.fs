namespace TwoStage.Engine

/// One group of a mark test, in order of time.
[<NoEquality; NoComparison>]
type internal Sample =
    {
        LogTime: float[]
        Died: bool[]
        /// Centred and scaled over all groups, which changes no test. Zero for the censored.
        Mark: float[]
    }

    member sample.Size: int = sample.LogTime.Length

/// Huang and Lovato's scores: over deaths, the sum of W mark^m (1{group g} - R_g / R) for m = 0 and 1,
/// where R counts those at risk and W is 1 (log-rank) or R (Gehan).
module internal MarkScores =
    /// Visits each death in order of shifted log time, with its group, mark and time, and the numbers at risk.
    let inline forEachDeath
        (samples: Sample[])
        (shifts: float[])
        ([<InlineIfLambda>] visit: int -> float -> float -> float[] -> float -> unit)
        : unit =
        let next, atRisk = Array.zeroCreate<int> samples.Length, samples |> Array.map (fun sample -> float sample.Size)
        let heads = samples |> Array.mapi (fun g sample -> sample.LogTime[0] + shifts[g])
        let mutable total = Vector.sum atRisk

        while total > 0.0 do
            let mutable time = infinity

            for head in heads do
                time <- if head < time then head else time

            for g in 0 .. samples.Length - 1 do
                let sample = samples[g]

                while heads[g] <= time + Tolerance.SameTime do
                    let i = next[g]

                    if sample.Died[i] then
                        visit g sample.Mark[i] time atRisk total

                    next[g] <- i + 1
                    heads[g] <- if i + 1 < sample.Size then sample.LogTime[i + 1] + shifts[g] else infinity

            total <- 0.0

            for g in 0 .. samples.Length - 1 do
                atRisk[g] <- float (samples[g].Size - next[g])
                total <- total + atRisk[g]

    /// The time score of every group, then the mark score of every group. Gehan's time scores are exact integers.
    let scores (weight: RankWeight) (samples: Sample[]) (shifts: float[]) : float[] =
        let groups, gehan = samples.Length, weight.IsGehan
        let sums = Array.zeroCreate<float>(2 * groups)

        forEachDeath samples shifts (fun own mark _ atRisk total ->
            let scale = if gehan then 1.0 else 1.0 / total

            for g in 0 .. groups - 1 do
                let term = ((if g = own then total else 0.0) - atRisk[g]) * scale
                sums[g] <- sums[g] + term
                sums[groups + g] <- sums[groups + g] + term * mark)

        sums

    /// The covariance of the scores: the sum of W^2 mark^(m + l) (R_g / R) (1{g = h} - R_h / R).
    let covariance (weight: RankWeight) (samples: Sample[]) (shifts: float[]) : float[][] =
        let groups, gehan = samples.Length, weight.IsGehan
        let sums = Array.init (2 * groups) (fun _ -> Array.zeroCreate<float>(2 * groups))

        forEachDeath samples shifts (fun _ mark _ atRisk total ->
            let scale = if gehan then 1.0 else 1.0 / (total * total)

            for g in 0 .. groups - 1 do
                for h in 0 .. groups - 1 do
                    let term = atRisk[g] * ((if g = h then total else 0.0) - atRisk[h]) * scale
                    sums[g][h] <- sums[g][h] + term
                    sums[g][groups + h] <- sums[g][groups + h] + term * mark
                    sums[groups + g][h] <- sums[g][groups + h]
                    sums[groups + g][groups + h] <- sums[groups + g][groups + h] + term * mark * mark)

        sums

/// The quadratic form of the scores. The groups' scores add up to zero, so the last group's are left out.
[<Sealed>]
type internal ScoreForm(covariance: float[][]) =
    let groups = covariance.Length / 2
    let kept = Array.append [| 0 .. groups - 2 |] [| groups .. 2 * groups - 2 |]
    let factor = Cholesky.factor (kept |> Array.map (fun j -> Vector.gather covariance[j] kept))
    member _.Exists: bool = Cholesky.isFullRank factor

    /// Independent standard normal parts: first those of the time scores, then those of the marks given the times.
    member _.Standardized(scores: float[]) : float[] =
        let z = Vector.gather scores kept

        for j in 0 .. z.Length - 1 do
            z[j] <- (z[j] - Vector.sumOf j (fun k -> factor[j][k] * z[k])) / factor[j][j]

        z

    member form.Value(scores: float[]) : float =
        let z = form.Standardized scores
        Vector.sumOf z.Length (fun j -> z[j] * z[j])
