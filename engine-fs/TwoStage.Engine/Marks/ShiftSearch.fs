/// The shifts that calibrate survival, and psi: the least value of the scores' quadratic form near them.
module internal TwoStage.Engine.ShiftSearch

/// Up to this many crossings, every step is visited. More are first narrowed down on a grid.
[<Literal>]
let private MostCrossings = 200_000.0

/// The search covers the run of steps in which the time score's own part of the form stays at or below the form's
/// starting value. The form is never less than that part, so no step outside the run can do better.
let private leastOfTwo
    (weight: RankWeight)
    (first: Sample)
    (second: Sample)
    (shift: float)
    (form: ScoreForm)
    (variance: float)
    =
    let at shift =
        form.Value(Staircase.scoresAt weight first second shift)

    let start = min (at (shift - Staircase.Margin)) (at (shift + Staircase.Margin))
    let reach, (least, greatest) = sqrt (start * variance), Staircase.range first second

    let edge height beyond =
        Staircase.reaching weight first second height |> Option.defaultValue beyond

    let rec search (low: float) (high: float) (rounds: int) =
        if Staircase.crossingCount first second low high <= MostCrossings then
            Staircase.walk weight first second low high form.Value
        else
            let grid = Array.init 25 (fun k -> low + (high - low) * float k / 24.0)
            let best, value = grid |> Array.map at |> Array.indexed |> Array.minBy snd

            if rounds = 0 then
                value
            else
                min value (search grid[max 0 (best - 2)] grid[min 24 (best + 2)] (rounds - 1))

    min start (search (edge -reach least - Staircase.Margin) (edge reach greatest + Staircase.Margin) 2)

/// Moves downhill along each group's shift in turn, with ever shorter steps.
let descend (step: float) (start: float[]) (value: float[] -> float) : float =
    let rec go (step: float) (halvings: int) (moves: int) (point: float[]) (least: float) =
        let neighbours =
            [| for g in 0 .. point.Length - 1 do
                   for move in [ -step; step ] -> Array.updateAt g (point[g] + move) point |]

        match
            neighbours
            |> Array.map (fun next -> next, value next)
            |> Array.minBy (fun (_, form) -> System.Math.Round(form, 9))
        with
        | next, lower when lower < least - Tolerance.Negligible && moves > 0 -> go step halvings (moves - 1) next lower
        | _ when halvings > 0 -> go (step / 2.0) (halvings - 1) moves point least
        | _ -> least

    go step 7 200 start (value start)

/// Sets each group's shift in turn so that its time score is zero, until none moves.
let private balance (weight: RankWeight) (samples: Sample[]) (start: float[]) (step: float) =
    let shifts = Array.copy start

    let settle (g: int) =
        // Rounded, so that a score of exactly zero has no sign.
        let score shift =
            System.Math.Round((MarkScores.scores weight samples (Array.updateAt g shift shifts))[g], 9)

        let rec widen (reach: float) =
            if reach > 1e3 || (score (shifts[g] - reach) >= 0.0 && score (shifts[g] + reach) <= 0.0) then
                reach
            else
                widen (2.0 * reach)

        let rec bisect (low: float) (high: float) =
            let middle = (low + high) / 2.0

            if high - low < step / 200.0 then middle
            elif score middle > 0.0 then bisect middle high
            else bisect low middle

        let reach, before = widen (step / 4.0), shifts[g]
        shifts[g] <- bisect (before - reach) (before + reach)
        abs (shifts[g] - before)

    let rec sweep (remaining: int) =
        if Array.max (Array.init samples.Length settle) > step / 50.0 && remaining > 0 then
            sweep (remaining - 1)

    sweep 20
    shifts |> Array.map (fun shift -> shift - shifts[0])

/// About one standard error of a shift.
let stride (samples: Sample[]) : float =
    let deaths = samples |> Array.map (fun s -> Vector.gather s.LogTime (Vector.where s.Size (fun i -> s.Died[i])))

    deaths
    |> Array.averageBy (fun times ->
        max
            Tolerance.ModerateFit
            (MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation times / sqrt (float times.Length)))

/// The shift of each group, with 0 for the first; none if some group's survival cannot be matched to the first's.
let estimate (weight: RankWeight) (samples: Sample[]) : float[] option =
    let pairwise = Array.tail samples |> Array.choose (fun other -> Staircase.reaching weight samples[0] other 0.0)

    if pairwise.Length < samples.Length - 1 then None
    elif samples.Length = 2 then Some [| 0.0; pairwise[0] |]
    else Some(balance weight samples (Array.append [| 0.0 |] pairwise) (stride samples))

/// The shifts on the step just after the estimate, where the covariance is taken.
let justAfter (shifts: float[]) : float[] =
    shifts |> Array.mapi (fun g shift -> shift + float g * Staircase.Margin)

let psi (weight: RankWeight) (samples: Sample[]) (shifts: float[]) (covariance: float[][]) : float =
    let form = ScoreForm covariance

    match samples with
    | [| first; second |] -> leastOfTwo weight first second shifts[1] form (covariance[0][0])
    | _ -> descend (stride samples) (justAfter shifts) (MarkScores.scores weight samples >> form.Value)

/// The shifts of one group against the first that the time score does not reject.
let limits
    (weight: RankWeight)
    (z: float)
    (first: Sample)
    (other: Sample)
    (shift: float)
    : float option * float option =
    let error = sqrt ((MarkScores.covariance weight [| first; other |] (justAfter [| 0.0; shift |])).[0].[0])
    Staircase.reaching weight first other (-z * error), Staircase.reaching weight first other (z * error)
