namespace TwoStage.Engine

/// One numeric column of a model. A category enters as several.
[<NoEquality; NoComparison>]
type internal Predictor =
    {
        Name: string
        Values: float[]
        /// Whether the user asked for it, and so should hear if it is left out.
        Named: bool
    }

module internal Predictors =
    let rows (indices: int[]) (predictors: Predictor[]) : Predictor[] =
        predictors |> Array.map (fun p -> { p with Values = Vector.gather p.Values indices })

    let names (predictors: Predictor[]) : string =
        predictors |> Array.map _.Name |> Text.list

    /// The centre and scale of some values; the scale is 0 for a constant.
    /// It is the standard deviation, or for a column of two values the distance between them.
    let inline private locationOf (count: int) ([<InlineIfLambda>] value: int -> float) =
        let mutable sum, low, high = 0.0, infinity, -infinity

        for i in 0 .. count - 1 do
            sum <- sum + value i
            low <- if value i < low then value i else low
            high <- if value i > high then value i else high

        let mean, least, greatest = Vector.over sum (float count), low, high
        let range = greatest - least

        if range <= Tolerance.Rounding * abs mean then
            mean, 0.0
        elif Vector.count count (fun i -> value i = least || value i = greatest) = count then
            mean, range
        else
            mean,
            range
            * sqrt (Vector.sumOf count (fun i -> (value i - mean) / range * ((value i - mean) / range)) / float count)

    let location (values: float[]) : float * float =
        locationOf values.Length (fun i -> values[i])

    /// All the values, on the scale of those in the given rows; zeros if those are constant.
    let standardized (among: int[]) (values: float[]) : float[] =
        let centre, scale = locationOf among.Length (fun k -> values[among[k]])
        let stretch = Vector.over 1.0 scale
        Vector.init values.Length (fun i -> (values[i] - centre) * stretch)

    /// Standardizes the predictors on the rows that have weight, and leaves out any that is constant there
    /// or that earlier ones explain.
    let usable (weights: float[]) (predictors: Predictor[]) : Predictor[] * Note list =
        let fitted = Vector.where weights.Length (fun i -> weights[i] > 0.0)
        let scaled = predictors |> Array.map (fun p -> { p with Values = standardized fitted p.Values })
        let present = Vector.init weights.Length (fun i -> if weights[i] > 0.0 then 1.0 else 0.0)
        let products = Vector.gram (scaled |> Array.map _.Values) present
        let factor = Cholesky.factor products

        let notes =
            [ for k in 0 .. scaled.Length - 1 do
                  if factor[k][k] = 0.0 && scaled[k].Named then
                      let why = if products[k][k] = 0.0 then "is constant" else "is collinear with earlier columns"

                      Note.create
                          "covariate-dropped"
                          $"{scaled[k].Name} {why} among the patients fitted, so it was left out." ]

        Vector.gather scaled (Vector.where scaled.Length (fun k -> factor[k][k] > 0.0)), notes

    /// The columns of a model with an intercept.
    let design (length: int) (predictors: Predictor[]) : float[][] =
        Array.append [| Array.create length 1.0 |] (predictors |> Array.map _.Values)
