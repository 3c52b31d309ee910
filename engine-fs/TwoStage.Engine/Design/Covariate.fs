namespace TwoStage.Engine

/// A covariate as recorded. A missing number is NaN, which reaches no model.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Covariate =
    | Numeric of name: string * values: float[]
    | Category of name: string * labels: Labels

    member covariate.Name: string =
        match covariate with
        | Covariate.Numeric(name, _)
        | Covariate.Category(name, _) -> name

module internal Covariate =
    let rows (indices: int[]) (covariate: Covariate) : Covariate =
        match covariate with
        | Covariate.Numeric(name, values) -> Covariate.Numeric(name, Vector.gather values indices)
        | Covariate.Category(name, labels) -> Covariate.Category(name, Labels.rows indices labels)
