/// Warns of a column that looks like part of the design, and is not used.
module internal TwoStage.Engine.UnusedColumns

/// `classed` says whether a response or a tailoring column is in use.
let notes (classed: bool) (others: OtherColumn list) (data: Data) : Note list =
    let randomizations = data.Gates |> Array.filter _.Randomizes

    let at (stage: int) =
        randomizations |> Array.filter (fun gate -> gate.Stage = Some stage)

    let named = randomizations |> Array.exists _.Stage.IsNone

    let isRandomized (row: int) =
        randomizations |> Array.exists (fun gate -> gate.Choice[row] >= 0)

    let doubt (column: OtherColumn) =
        match OtherColumn.resemblance column.Name with
        | _ when named || column.Values.Names.Length = 0 -> None
        // The mark tests take no later stages.
        | Resemblance.Treatment _ when data.Marks.IsSome && randomizations.Length = 0 -> None
        | Resemblance.Treatment stage when (at stage).Length = 0 && column.Values.Names.Length <= 12 ->
            Some
                $"the treatment of stage {stage}, and is not used, so the results average over that stage as it was run. To compare its options, add the option `stage{stage}: {column.Name}`."
        | Resemblance.TreatmentTime stage when
            data.Endpoint.IsTimeToEvent && at stage |> Array.exists (fun gate -> not gate.Timed)
            ->
            Some
                $"the time of stage {stage}, and is not used, which costs precision. Add the option `stage{stage}-time: {column.Name}`."
        | Resemblance.Response when randomizations.Length > 0 && not classed ->
            let mixed = OtherColumn.distinctAmong isRandomized column > 1

            if mixed || column.Name.Length > "resp".Length then
                Some(
                    "the response, and is not used, so everyone who was randomized again counts as one class. "
                    + (if mixed then
                           "They differ in it, and if it decided their options the results are biased. "
                       else
                           "That is right if only one class was. ")
                    + $"Add the option `response: {column.Name}` or the option `tailoring: {column.Name}`."
                )
            else
                None
        | _ -> None

    [ for column in others do
          yield!
              doubt column
              |> Option.map (fun text -> Note.create "column-unused" $"Column {column.Name} looks like {text}")
              |> Option.toList ]
