/// The one place that knows the independent unit. The variance of an estimate is the sum, over the units, of the square
/// of each unit's total influence. Standard errors, covariances, calibration, projections, bands and the bootstrap all
/// come here, and a formula that holds for independent patients alone asks `isSumOverPatients` first.
module internal TwoStage.Engine.Variance

/// Whether each patient is a unit. A curve's errors in one sweep, the hypergeometric variance of the log-rank test and
/// the Cox model's own variance hold only then.
let isSumOverPatients (unit: IndependentUnit) : bool =
    match unit with
    | IndependentUnit.Patient -> true

/// Each unit's total of an influence over a cohort. It may be the array that was given.
let totals (cohort: Cohort) (influence: float[]) : float[] =
    if cohort.Size = 0 then
        influence
    else
        match cohort.Roster.Unit with
        | IndependentUnit.Patient -> influence

let ofInfluence (cohort: Cohort) (influence: float[]) : float =
    let byUnit = totals cohort influence
    Vector.dot byUnit byUnit

/// The covariance of two influences over one roster, which comes from the units that their cohorts share.
let covariance (a: Variation) (b: Variation) : float =
    let start = max a.Cohort.Start b.Cohort.Start
    let shared = min (a.Cohort.Start + a.Cohort.Size) (b.Cohort.Start + b.Cohort.Size) - start

    if a.Cohort.Size = 0 || b.Cohort.Size = 0 then
        0.0
    else
        match a.Cohort.Roster.Unit with
        | IndependentUnit.Patient when shared <= 0 -> 0.0
        | IndependentUnit.Patient ->
            Vector.dotAt a.Derivatives (start - a.Cohort.Start) b.Derivatives (start - b.Cohort.Start) shared

/// The third cumulant of an estimate over the cube of its standard error.
let skewness (cohort: Cohort) (influence: float[]) : float =
    let byUnit, stretch = totals cohort influence, Vector.over 1.0 (sqrt (ofInfluence cohort influence))
    Vector.sumOf byUnit.Length (fun i -> let z = byUnit[i] * stretch in z * z * z)

/// The covariances of several influences, split by path for calibration.
let byPath (roster: Roster) (all: Variation[]) : PathSums[] =
    match roster.Unit with
    | IndependentUnit.Patient -> PathSums.ofVariations roster all

/// Draws a cohort's units with replacement, and gives the position in the cohort of each patient who is drawn.
let resample (random: System.Random) (cohort: Cohort) : int[] =
    match cohort.Roster.Unit with
    | IndependentUnit.Patient -> Vector.init cohort.Size (fun _ -> int (random.NextDouble() * float cohort.Size))
