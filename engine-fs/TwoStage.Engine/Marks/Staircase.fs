/// Two groups' scores as step functions of the shift. They change where a time of the second group crosses one of
/// the first, that is at the differences of their log times. The first group's time score only rises.
module internal TwoStage.Engine.Staircase

open System

/// Crossings this close are one, as tied times are. Steps are read this far from their ends.
[<Literal>]
let Margin = 2.5 * Tolerance.SameTime

/// Calls back, for each time of the first group, with the run of the second group's that it crosses in (low, high].
let inline private forEachRun
    (first: Sample)
    (second: Sample)
    (low: float)
    (high: float)
    ([<InlineIfLambda>] visit: int -> int -> int -> unit)
    =
    let mutable start, stop = 0, 0

    for i in 0 .. first.Size - 1 do
        while start < second.Size && first.LogTime[i] - second.LogTime[start] > high do
            start <- start + 1

        while stop < second.Size && first.LogTime[i] - second.LogTime[stop] > low do
            stop <- stop + 1

        visit i start stop

let crossingCount (first: Sample) (second: Sample) (low: float) (high: float) : float =
    let count = [| 0.0 |]
    forEachRun first second low high (fun _ start stop -> count[0] <- count[0] + float (stop - start))
    count[0]

/// The crossings in (low, high], in order, each with its pair of patients.
let crossings (first: Sample) (second: Sample) (low: float) (high: float) : float[] * struct (int * int)[] =
    let shifts, pairs = ResizeArray<float>(), ResizeArray<struct (int * int)>()

    forEachRun first second low high (fun i start stop ->
        for j in start .. stop - 1 do
            shifts.Add(first.LogTime[i] - second.LogTime[j])
            pairs.Add(struct (i, j)))

    let shifts, pairs = shifts.ToArray(), pairs.ToArray()
    Array.Sort(shifts, pairs)
    shifts, pairs

let scoresAt (weight: RankWeight) (first: Sample) (second: Sample) (shift: float) : float[] =
    MarkScores.scores weight [| first; second |] [| 0.0; shift |]

/// The least and the greatest crossing.
let range (first: Sample) (second: Sample) : float * float =
    first.LogTime[0] - Array.last second.LogTime, Array.last first.LogTime - second.LogTime[0]

/// The crossing at which the time score first reaches a height; none if it starts there or never gets there.
let reaching (weight: RankWeight) (first: Sample) (second: Sample) (height: float) : float option =
    let reached shift =
        (scoresAt weight first second shift)[0] >= height - Tolerance.Negligible

    let least, greatest = range first second

    let rec narrow (low: float) (high: float) =
        let middle = (low + high) / 2.0

        if high - low > Margin && crossingCount first second low high > 1.0 then
            if reached middle then narrow low middle else narrow middle high
        else
            // Tied crossings may be as many as the pairs, so only the least of them is looked for.
            let found = [| infinity |]

            forEachRun first second (low - Margin) (high + Margin) (fun i start stop ->
                if start < stop then
                    found[0] <- min found[0] (first.LogTime[i] - second.LogTime[stop - 1]))

            found[0]

    if reached (least - 1.0) || not (reached (greatest + 1.0)) then
        None
    else
        Some(narrow (least - 1.0) (greatest + 1.0))

/// The least value of a function of the scores over every step from low to high.
/// One crossing changes the terms of its two patients only, so each step costs the same however large the groups.
let walk
    (weight: RankWeight)
    (first: Sample)
    (second: Sample)
    (low: float)
    (high: float)
    (value: float[] -> float)
    : float =
    let shifts, pairs = crossings first second low high
    let scores = scoresAt weight first second low

    let atRisk (sample: Sample) =
        let counts = Vector.blank<float> sample.Size

        for i in 0 .. sample.Size - 1 do
            counts[i] <-
                if i > 0 && sample.LogTime[i] = sample.LogTime[i - 1] then
                    counts[i - 1]
                else
                    float (sample.Size - i)

        counts

    let firstAtRisk, secondAtRisk = atRisk first, atRisk second

    let gain (sample: Sample) (i: int) (own: float) (others: int) =
        if sample.Died[i] then
            let term (other: float) =
                if weight.IsGehan then other else other / (own + other)

            let change = term (float others) - term (float others - 1.0)
            scores[0] <- scores[0] + change
            scores[2] <- scores[2] + change * sample.Mark[i]

    let mutable least = value scores

    for k in 0 .. shifts.Length - 1 do
        let struct (i, j) = pairs[k]
        gain first i firstAtRisk[i] (second.Size - j)
        gain second j secondAtRisk[j] (first.Size - i)

        if k + 1 = shifts.Length || shifts[k + 1] - shifts[k] > Margin then
            least <- min least (value scores)

    least
