namespace TwoStage.Engine


/// Follow-up cut into rows, on some numbered event times. A row is at risk at the times numbered From to Until - 1,
/// and its event, if any, is at the last of them. Patient i's rows are numbered First[i] to First[i + 1] - 1.
[<NoEquality; NoComparison>]
type internal StartStop =
    {
        Times: int
        First: int[]
        Patient: int[]
        /// The cut that opens each row; -1 for a patient's first.
        Cut: int[]
        From: int[]
        Until: int[]
        Event: bool[]
    }

    member rows.Count: int = rows.Patient.Length

module internal StartStop =
    /// Cuts each patient's follow-up at those of their candidate cuts, from `firstCut` to before `stopCut`, that `keeps`
    /// accepts. `timesBefore` counts the event times that precede a cut, and `timesAtRisk` those that a patient sees.
    let inline create
        (times: int)
        (patients: int)
        ([<InlineIfLambda>] firstCut: int -> int)
        ([<InlineIfLambda>] stopCut: int -> int)
        ([<InlineIfLambda>] keeps: int -> int -> bool)
        ([<InlineIfLambda>] timesBefore: int -> int -> int)
        ([<InlineIfLambda>] timesAtRisk: int -> int)
        ([<InlineIfLambda>] hasEvent: int -> bool)
        : StartStop =
        let first = Array.zeroCreate<int>(patients + 1)

        for i in 0 .. patients - 1 do
            let mutable next = first[i] + 1

            for candidate in firstCut i .. stopCut i - 1 do
                next <- next + Vector.flag (keeps i candidate)

            first[i + 1] <- next

        let size = first[patients]
        let patient, cut, until = Vector.blank<int> size, Vector.blank<int> size, Vector.blank<int> size
        let from, event = Array.zeroCreate<int> size, Array.zeroCreate<bool> size

        for i in 0 .. patients - 1 do
            let mutable row = first[i]
            patient[row] <- i
            cut[row] <- -1

            for candidate in firstCut i .. stopCut i - 1 do
                if keeps i candidate then
                    row <- row + 1
                    patient[row] <- i
                    cut[row] <- candidate
                    from[row] <- timesBefore i candidate
                    until[row - 1] <- from[row]

            until[row] <- timesAtRisk i
            event[row] <- hasEvent i

        { Times = times
          First = first
          Patient = patient
          Cut = cut
          From = from
          Until = until
          Event = event }
