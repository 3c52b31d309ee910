namespace TwoStage.Engine

/// How many of an arm's patients had one measurement at one visit, and why the others did not.
type internal VisitCount =
    { Group: string
      Measurement: string
      At: float option
      Patients: int
      Seen: int
      Missed: int
      Left: int
      Dead: int }

module internal VisitCounts =
    let ofTrial (trial: Trial) : VisitCount list =
        let data = trial.Data

        [ for visits in
              List.choose
                  (fun (own: Endpoint) -> own.Visits)
                  (data.Endpoint :: [ for effect in Option.toList data.Effect -> effect.Amount ]) do
              for visit, time in Array.indexed visits.Times do
                  // A cost at the baseline need not have been asked for.
                  for arm in
                      trial.Arms |> Array.filter (fun _ -> visit > 0 || Array.exists Number.isUsable visits.Values[0]) ->
                      let inline among (holds: int -> bool) =
                          Vector.count arm.Size (fun i -> holds arm.Rows[i])

                      let known, left =
                          among (fun row -> visits.IsSeen(visit, row)), among (fun row -> visits.Last[row] < visit)

                      let dead = among (fun row -> visits.DeadBy[row] <= visit)

                      { Group = data.Arms[arm.Index]
                        Measurement = visits.Measurement
                        At = if visits.IsTotal then None else Some time
                        Patients = arm.Size
                        Seen = known - dead
                        Missed = arm.Size - known - left
                        Left = left
                        Dead = dead } ]

    let layout: Layout<VisitCount> =
        Layout<VisitCount>(
            "visits",
            [ Fields.text "group" _.Group
              Fields.text "measurement" _.Measurement
              Fields.numberIfAny "at" _.At
              Fields.count "patients" _.Patients
              Fields.count "seen" _.Seen
              Fields.count "missed" _.Missed
              Fields.count "left" _.Left
              Fields.count "dead" _.Dead ]
        )
