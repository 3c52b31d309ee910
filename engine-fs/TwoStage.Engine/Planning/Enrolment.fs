namespace TwoStage.Engine.Planning

open TwoStage.Engine

/// The patients of a trial that was drawn from a plan. What was not seen is NaN.
[<NoEquality; NoComparison>]
type internal Enrolment =
    {
        Course: Course[]
        /// The follow-up time, or the measured outcome.
        Value: float[]
        Died: bool[]
        /// When the patient's class became known.
        Classed: float[]
    }

/// Draws trials from a plan.
module internal Enrolment =
    let private blank (size: int) =
        { Course = Array.zeroCreate size
          Value = Vector.blank size
          Died = Array.zeroCreate size
          Classed = Array.zeroCreate size }

    /// One patient, from four uniform numbers. The outcome hangs on the first alone, given when the class takes over.
    let inline private enrol
        (plan: Courses)
        (trial: Enrolment)
        (row: int)
        (course: Course)
        (outcome: float)
        ([<InlineIfLambda>] next: int -> float)
        =
        let loss, entry, timing = next 0, next 1, next 2
        trial.Course[row] <- course

        match course.Fate with
        | Fate.Normal(mean, deviation) ->
            trial.Value[row] <- if loss < plan.Missing then nan else mean + deviation * Streams.normal outcome
        | Fate.Binary chance ->
            trial.Value[row] <- if loss < plan.Missing then nan else float (Vector.flag (outcome < chance))
        | Fate.Lifetime(first, at, later) ->
            let endured, classed = -(log outcome), at.OutlastedBy timing
            let spent = first.Hazard classed

            let death =
                match later with
                | Some law when spent < endured -> classed + law.Reaching(endured - spent)
                | _ -> first.Reaching endured

            let censoring = min (plan.FollowUp + plan.Accrual * entry) (plan.Dropout.OutlastedBy loss)
            trial.Value[row] <- min death censoring
            trial.Died[row] <- death <= censoring
            trial.Classed[row] <- if classed < trial.Value[row] then classed else nan

    /// A random trial. The arms keep to their shares, as in permuted blocks. Every patient takes five numbers from the
    /// stream, so a larger trial from the same stream begins with the patients of a smaller one.
    let random (plan: Courses) (size: int) (stream: System.Random) : Enrolment =
        let trial, owed = blank size, Array.zeroCreate<float> plan.Arms.Length

        for row in 0 .. size - 1 do
            let mutable arm = 0

            for other in 0 .. owed.Length - 1 do
                owed[other] <- owed[other] + plan.ArmShares[other]

                if owed[other] > owed[arm] + Tolerance.Negligible then
                    arm <- other

            owed[arm] <- owed[arm] - 1.0
            let courses = plan.ByArm[arm]
            let mutable left, k = stream.NextDouble(), 0

            while k < courses.Length - 1 && left >= courses[k].Share * courses[k].Probability do
                left <- left - courses[k].Share * courses[k].Probability
                k <- k + 1

            let inline uniform (_: int) = Streams.inside (stream.NextDouble())
            enrol plan trial row courses[k] (uniform 0) uniform

        trial

    [<Literal>]
    let private TypicalSize = 262_144.0

    /// A very large trial that is as like the plan as can be: each course has its exact share, its outcomes lie at evenly
    /// spaced quantiles, and all else is on a lattice.
    let typical (plan: Courses) : Enrolment =
        let courses = plan.All
        let counts = courses |> Array.map (fun course -> max 4 (int (round (TypicalSize * plan.ShareOf course))))
        let trial, starts = blank (Array.sum counts), Array.scan (+) 0 counts

        for k, course in Array.indexed courses do
            for i in 0 .. counts[k] - 1 do
                enrol
                    plan
                    trial
                    (starts[k] + i)
                    course
                    ((float i + 0.5) / float counts[k])
                    (Streams.lattice i >> Streams.inside)

        trial

    /// What the trial would record.
    let records (plan: Courses) (trial: Enrolment) : Records =
        let size, timed, responses = trial.Course.Length, plan.IsTimed, Courses.responses plan

        let inline seen (row: int) =
            not (System.Double.IsNaN trial.Classed[row])

        // Whoever is in no class has the response that the arm does not name.
        let response (byClass: float[]) =
            let ofRest =
                plan.ByArm
                |> Array.map (Array.forall (fun course -> course.Class < 0 || byClass[course.Class] = 0.0))
                |> Array.mapi (fun arm only -> float (Vector.flag (only && plan.ByArm[arm].[0].Class >= 0)))

            Vector.init size (fun row ->
                let course = trial.Course[row]

                if course.Class < 0 then ofRest[course.Arm]
                elif seen row then byClass[course.Class]
                else nan)

        let tailoring () =
            let code (row: int) =
                if trial.Course[row].Class < 0 then (if timed then -1 else plan.Classes.Length)
                elif seen row then trial.Course[row].Class
                else -1

            { Names = Array.append plan.Classes [| "no class" |]; Codes = Vector.init size code }

        let second () =
            let options = Vector.init size (fun row -> if seen row then trial.Course[row].Option else -1)

            { Records.empty.Stages[0] with
                Treatment = Some { Names = plan.Options; Codes = options }
                Time =
                    if timed then
                        Some(Vector.init size (fun row -> if options[row] < 0 then nan else trial.Classed[row]))
                    else
                        None
                Tailoring = if responses.IsNone then Some(tailoring ()) else None }

        let staged = plan.Options.Length > 0

        { Records.empty with
            Arm = Some { Names = plan.Arms; Codes = Vector.init size (fun row -> trial.Course[row].Arm) }
            Time = if timed then Some trial.Value else None
            Died = if timed then Some trial.Died else None
            Outcome = if timed then None else Some trial.Value
            Response = if staged then Option.map response responses else None
            Stages = if staged then Array.updateAt 0 (second ()) Records.empty.Stages else Records.empty.Stages }
