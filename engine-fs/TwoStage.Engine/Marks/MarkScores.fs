namespace TwoStage.Engine

/// One group of a mark test, in order of time.
[<NoEquality; NoComparison>]
type internal Sample =
    {
        LogTime: float[]
        Died: bool[]
        /// Centred and scaled over all groups, which changes no test. Zero for the censored.
        Mark: float[]
        /// Each patient's cluster, as a number; empty if the patients are independent.
        Cluster: int[]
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

    /// The covariance of independent patients' scores: the sum of W^2 mark^(m + l) (R_g / R) (1{g = h} - R_h / R).
    let ofPatients (weight: RankWeight) (samples: Sample[]) (shifts: float[]) : float[][] =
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

    /// The products of the clusters' totals of the score residuals. A patient's residual is their own death's term, less
    /// their share 1 / R of the term that each death would have had as theirs while they were at risk.
    let private ofClusters (weight: RankWeight) (samples: Sample[]) (shifts: float[]) : float[][] =
        let groups, deaths = samples.Length, ResizeArray()

        forEachDeath samples shifts (fun own mark time atRisk total ->
            deaths.Add(own, mark, time, Array.map (fun count -> count / total) atRisk, total))

        let clusters = 1 + (samples |> Array.map (_.Cluster >> Array.max) |> Array.max)
        let totals = Array.init (2 * groups) (fun _ -> Array.zeroCreate<float> clusters)

        for own, sample in Array.indexed samples do
            let expected, dying = Array.zeroCreate<float>(2 * groups), Vector.where sample.Size (Array.get sample.Died)
            let mutable next, died = 0, 0

            for i in 0 .. sample.Size - 1 do
                while next < deaths.Count
                      && (let _, _, time, _, _ = deaths[next] in time <= sample.LogTime[i] + shifts[own]) do
                    let group, mark, _, shares, total = deaths[next]

                    for k in 0 .. 2 * groups - 1 do
                        let term =
                            (float (Vector.flag (k % groups = own)) - shares[k % groups])
                            * (if weight.IsGehan then total else 1.0)
                            * (if k < groups then 1.0 else mark)

                        expected[k] <- expected[k] + term / total

                        if group = own then
                            totals[k].[sample.Cluster[dying[died]]] <- totals[k].[sample.Cluster[dying[died]]] + term

                    next <- next + 1
                    died <- died + Vector.flag (group = own)

                for k in 0 .. 2 * groups - 1 do
                    totals[k].[sample.Cluster[i]] <- totals[k].[sample.Cluster[i]] - expected[k]

        totals |> Array.map (fun own -> Array.map (Vector.dot own) totals)

    let covariance (weight: RankWeight) (samples: Sample[]) (shifts: float[]) : float[][] =
        (if samples[0].Cluster.Length = 0 then ofPatients else ofClusters) weight samples shifts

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
