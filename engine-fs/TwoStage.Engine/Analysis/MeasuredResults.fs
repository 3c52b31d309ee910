namespace TwoStage.Engine.Results

open TwoStage.Engine

/// How many of an arm's patients had one measurement at one visit. Its fields are those of the table "visits".
[<Sealed>]
type VisitRow internal (count: VisitCount) =
    inherit TableRow(VisitCounts.layout.Names, VisitCounts.layout.Reader count)

    /// The arm.
    member _.Group: string = count.Group

    /// The time of the visit; none for a total.
    member _.At: float option = count.At

    /// The patients who were seen.
    member _.Seen: int = count.Seen

/// One term of the estimator `regression`. Its fields are those of the table "coefficients".
[<Sealed>]
type CoefficientRow internal (row: TwoStage.Engine.CoefficientRow) =
    inherit TableRow(Coefficients.layout.Names, Coefficients.layout.Reader row)

    /// A regime's label, or a covariate's name.
    member _.Term: string = row.Term

    /// The regime's mean, or the covariate's slope.
    member _.Estimate: Reported = Reported row.Reading

    /// The two-sided p-value against zero.
    member _.PValue: float option = Exported.number row.P
