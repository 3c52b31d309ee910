namespace TwoStage.Engine

/// The weights of an arm's patients who were seen at one visit: one over their chance of that, and 0 for anyone else. It takes
/// the place of a model of censoring, so every weighted sum has these weights and its influence runs through them.
[<Sealed>]
type internal Attendance(seen: bool[], losses: Loss list) =
    inherit CensoringModel()
    let weights = seen |> Array.map (Vector.flag >> float)

    do
        for loss in losses do
            loss.Members
            |> Array.iteri (fun k i -> weights[i] <- if seen[i] then weights[i] / loss.Chances[k] else 0.0)

    member _.Seen: bool[] = seen

    /// The gates on the way to the visit, in order.
    member _.Losses: Loss list = losses

    member _.Unrepresented: int[] = losses |> Seq.collect _.Unrepresented |> Array.ofSeq
    override _.Inverse(patient, _) = weights[patient]


    override _.StartDerivative() =
        let amounts = Array.zeroCreate<float> seen.Length

        { new CensoringDerivative() with
            member _.Add(patient, _, amount) =
                amounts[patient] <- amounts[patient] + amount

            member _.AddTo influence =
                List.iter (Losses.addInfluence influence amounts) losses }

module internal Attendance =
    /// An arm's weights at each visit. Each gate is fitted once, when a visit first needs it.
    let ofArm (data: Data) (visits: Visits) (arm: Arm) : Lazy<Attendance>[] =
        let gates =
            visits.Times
            |> Array.mapi (fun visit _ ->
                lazy (if visit < visits.FirstFollowUp then [] else Losses.before data visits arm visit))

        visits.Times
        |> Array.mapi (fun visit _ ->
            lazy
                (Attendance(
                    arm.Rows |> Array.map (fun row -> visit < visits.FirstFollowUp || visits.IsSeen(visit, row)),
                    gates[..visit]
                    |> Seq.collect _.Value
                    |> Seq.filter (fun loss -> loss.IsLeaving || loss.Visit = visit)
                    |> List.ofSeq
                )))
