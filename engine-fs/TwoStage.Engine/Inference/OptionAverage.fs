/// The covariance of some scores, with each patient's part averaged over the options that they might have drawn. The sandwich
/// rests on the few who drew a rare option, and is smallest when their luck makes the score large. This does not.
///
/// With B a patient's residual before a gate, A(b) the one after it had they drawn b, and M(b) the mean of A(b) over all who
/// were randomized there, the residual under b is B + sum of M + (A(b) - M(b)) / p(b). With known probabilities M is 0.
module internal TwoStage.Engine.OptionAverage

/// Adds to a vector one spell's residuals on the scores, for a course. Spells are numbered patient by patient, and an arm
/// has one for each patient and one for each crossing.
type Residuals = Arm -> int -> Counterfactual -> float[] -> unit

/// A test of one pair, or an interval, must also hold where options do differ. So it borrows from the other options' patients
/// only as much as this many of its own would tell, and becomes the sandwich in a large trial.
[<Literal>]
let Borrowed = 5.0

/// Adds an arm's part of the covariance. The first pass finds each M, and the second the products.
let private addArm
    (courseOf: int -> Counterfactual)
    (add: int -> Counterfactual -> float[] -> unit)
    (arm: Arm)
    (covariance: float[][])
    =
    let width = covariance.Length
    let depth = Array.max (Arm.alongPaths arm 1 (fun before _ -> before + 1))
    let buffers = Array.init (depth + 1) (fun _ -> Array.zeroCreate<float> width)

    // Leaves in the level's buffer the expected sum of the residuals from a spell on.
    let rec expect (spell: int) (level: int) (course: Counterfactual) =
        let sum = buffers[level]
        System.Array.Clear sum
        add spell course sum
        Vector.scale sum course.Chance

        for next in course.Next do
            expect (spell + 1) (level + 1) next
            Vector.addScaled sum 1.0 buffers[level + 1]

            for draw, position in Option.toList next.Opening do
                Vector.addScaled draw.Totals[position] 1.0 buffers[level + 1]
                draw.Reached <- draw.Reached + next.Chance

    let rec square (spell: int) (level: int) (course: Counterfactual) =
        let sum = buffers[level + 1]
        buffers[level].CopyTo(sum, 0)
        add spell course sum

        match course.Opening with
        | Some(draw, position) when draw.IsEstimated ->
            for other, total in Array.indexed draw.Totals do
                let own = if other = position then 1.0 / snd draw.Probabilities[position] else 0.0
                Vector.addScaled sum ((1.0 - own) / draw.Reached) total
        | _ -> ()

        for next in course.Next do
            square (spell + 1) (level + 1) next

        for k in 0 .. (if course.Next.Length = 0 then width - 1 else -1) do
            Vector.addScaled covariance[k] (course.Chance * sum[k]) sum

    for i in 0 .. arm.Size - 1 do
        expect (i + arm.Crossings.First[i]) 0 (courseOf arm.Last[i])

    System.Array.Clear buffers[0]

    for i in 0 .. arm.Size - 1 do
        square (i + arm.Crossings.First[i]) 0 (courseOf arm.Last[i])

/// The covariance of a number of scores, over the patients of some arms. `borrowed` is infinite under the hypothesis that no
/// option does anything.
let covariance (trial: Trial) (arms: Arm[]) (width: int) (borrowed: float) (residuals: Residuals) : float[][] =
    let sums = Array.init width (fun _ -> Array.zeroCreate<float> width)

    for arm in arms do
        addArm (Counterfactuals.ofArm trial width borrowed arm) (residuals arm) arm sums

    sums

/// Whether a trial's tests are calibrated in this way. Where every path is large the sandwich is as good, and quicker.
let serves (trial: Trial) : bool =
    let data = trial.Data

    data.Calibrated
    && Variance.isSumOverPatients data.Unit
    && data.Gates.Length > 0
    && Counterfactuals.exist data
    && not (SmallPaths.allLarge trial 0.0)
