namespace TwoStage.Engine.Planning

open TwoStage.Engine

/// How the patients on one course fare.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Fate =
    /// The arm's law holds until `at`, and then the later one, counted from there. Without one the arm's holds for good.
    | Lifetime of first: Law * at: Law * later: Law option
    | Normal of mean: float * deviation: float
    | Binary of chance: float

/// One way through a planned trial: an arm, a class or none, and an option or none.
[<NoEquality; NoComparison>]
type internal Course =
    {
        Arm: int
        /// A position among the plan's classes, or -1.
        Class: int
        /// A position among the plan's second treatments, or -1.
        Option: int
        /// The class's share of its arm.
        Share: float
        /// The option's probability within its class.
        Probability: float
        Fate: Fate
    }

/// A sound plan, as the courses that a patient can take.
[<NoEquality; NoComparison>]
type internal Courses =
    {
        Arms: string[]
        ArmShares: float[]
        Classes: string[]
        Options: string[]
        /// By arm.
        ByArm: Course[][]
        Accrual: float
        /// Infinite if the trial has no end.
        FollowUp: float
        Dropout: Law
        Missing: float
    }

    member plan.All: Course[] = Array.concat plan.ByArm
    member plan.IsTimed: bool = plan.ByArm[0].[0].Fate.IsLifetime

    /// The longest that anyone is followed.
    member plan.End: float = plan.Accrual + plan.FollowUp

    /// A course's share of the whole trial, at entry.
    member plan.ShareOf(course: Course) : float =
        plan.ArmShares[course.Arm] * course.Share * course.Probability

module internal Courses =
    /// Those without a probability share what is left. All are then scaled to add up to exactly 1.
    let private probabilities (given: float option list) =
        let left = (1.0 - List.sum (List.choose id given)) / float (List.filter Option.isNone given).Length
        let filled = given |> List.map (Option.defaultValue left)
        filled |> List.map (fun p -> p / List.sum filled)

    let private fate (arm: PlanArm) (at: Duration option) (own: Prognosis option) =
        let lawOf (prognosis: Prognosis option) =
            match prognosis with
            | Some(Prognosis.Survival duration) -> Some(Law.ofDuration duration)
            | _ -> None

        match (Option.orElse arm.Prognosis own).Value with
        | Prognosis.Continuous(mean, deviation) -> Fate.Normal(mean, deviation)
        | Prognosis.Binary chance -> Fate.Binary chance
        | Prognosis.Survival _ ->
            Fate.Lifetime(
                defaultArg (lawOf arm.Prognosis) Law.never,
                Law.ofDuration (defaultArg at (Duration.Fixed 0.0)),
                lawOf own
            )

    let private ofSound (plan: Plan) : Courses =
        let present (arm: PlanArm) =
            arm.Classes |> List.filter (fun own -> own.Share > 0.0)

        let distinct (names: string list) =
            List.distinctBy Labels.key names |> Array.ofList

        let position (names: string[]) (name: string) =
            Array.findIndex (Labels.same name) names

        let all = List.collect present plan.Arms

        let classes, options =
            distinct (all |> List.map _.Name), distinct (all |> List.collect _.Options |> List.map _.Name)

        let ofArm (index: int) (arm: PlanArm) =
            let total = arm.Classes |> List.sumBy _.Share
            let whole = if total > 1.0 || arm.Prognosis.IsNone then total else 1.0

            let course (own: PlanClass) (option: int) (probability: float) (prognosis: Prognosis option) =
                { Arm = index
                  Class = position classes own.Name
                  Option = option
                  Share = own.Share / whole
                  Probability = probability
                  Fate = fate arm own.At prognosis }

            [| for own in present arm do
                   if own.Options.IsEmpty then
                       course own -1 1.0 own.Prognosis

                   for option, p in List.zip own.Options (probabilities (own.Options |> List.map _.Probability)) do
                       course own (position options option.Name) p (Some option.Prognosis)
               if whole - total > Tolerance.Negligible then
                   { Arm = index
                     Class = -1
                     Option = -1
                     Share = 1.0 - total
                     Probability = 1.0
                     Fate = fate arm None None } |]

        { Arms = [| for arm in plan.Arms -> arm.Name |]
          ArmShares = Array.ofList (probabilities (plan.Arms |> List.map _.Probability))
          Classes = classes
          Options = options
          ByArm = Array.ofList (List.mapi ofArm plan.Arms)
          Accrual = defaultArg plan.Accrual 0.0
          FollowUp = defaultArg plan.FollowUp infinity
          Dropout = plan.Dropout |> Option.fold (fun _ -> Law.ofDuration) Law.never
          Missing = defaultArg plan.Missing 0.0 }

    let ofPlan (plan: Plan) : Result<Courses, Fault list> =
        Fault.unless (PlanChecks.faults plan) (fun () -> Ok(ofSound plan))

    /// By class, 1 for responders and 0 for non-responders; none unless those are the only classes.
    let responses (plan: Courses) : float[] option =
        let codes =
            plan.Classes
            |> Array.map (fun name -> [ "non-responders"; "responders" ] |> List.tryFindIndex (Labels.same name))

        if Array.forall Option.isSome codes then Some(codes |> Array.map (Option.get >> float)) else None
