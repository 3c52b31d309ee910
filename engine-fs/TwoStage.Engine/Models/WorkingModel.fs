namespace TwoStage.Engine

/// What a working model is fitted to: one row for each patient who needs a prediction.
[<Sealed>]
type ModelData internal (estimand: Estimand, predictors: Predictor[], response: float[], weights: float[]) =
    member internal _.Columns: Predictor[] = predictors

    /// The response and the weights, not copied.
    member internal _.Outcomes: float[] * float[] = response, weights

    /// What the estimator that asks for the model is estimating.
    member _.Estimand: Estimand = estimand

    /// Each predictor's name and values, in their own units.
    member _.Predictors: (string * float[]) list = [ for p in predictors -> p.Name, Array.copy p.Values ]

    /// The outcome to predict. It means nothing where the weight is zero.
    member _.Response: float[] = Array.copy response

    /// The weight of each row in the fit; zero for a row that only needs a prediction.
    member _.Weights: float[] = Array.copy weights

/// A regression that an estimator uses to gain precision. A wrong one costs precision, not consistency.
[<Sealed>]
type WorkingModel internal (predict: ModelData -> FittedValues) =
    member internal _.Predict(data: ModelData) : FittedValues = predict data

/// The built-in working models, and a way to supply another.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module WorkingModel =
    let private fixedAt (values: float[]) =
        { Fitted = values; HeldOut = values; Notes = [] }

    let private noting (notes: Note list) (prediction: FittedValues) =
        { prediction with Notes = notes @ prediction.Notes }

    /// A caller's model, and any in a trial with clusters, is refitted without each of this many parts of its patients.
    [<Literal>]
    let private Folds = 10

    /// Each row's prediction from a fit without its fold. The units, each some rows, are dealt to the folds in turn.
    let private crossFitted (run: ModelData -> float[]) (data: ModelData) (fitted: float[]) (units: int[][]) =
        let heldOut, (response, weights) = Array.copy fitted, data.Outcomes

        for fold in 0 .. (if units.Length < 2 then 0 else min Folds units.Length) - 1 do
            let held = Array.concat (Vector.gather units [| fold..Folds .. units.Length - 1 |])

            let without (values: float[]) =
                let copy = Array.copy values
                held |> Array.iter (fun i -> copy[i] <- 0.0)
                copy

            let predictions = run (ModelData(data.Estimand, data.Columns, without response, without weights))

            held
            |> Array.iter (fun i ->
                heldOut[i] <- if System.Double.IsFinite predictions[i] then predictions[i] else fitted[i])

        heldOut

    /// Units in order of their outcomes and then of their predictors, so that the order of the rows does not matter.
    let private inOrder (data: ModelData) (units: int[][]) =
        let response, weights = data.Outcomes

        units
        |> Array.filter (Array.exists (fun i -> weights[i] > 0.0))
        |> Array.sortBy (
            Array.map (fun i -> response[i], weights[i], data.Columns |> Array.map (fun p -> p.Values[i]))
            >> Array.sort
            >> List.ofArray
        )

    /// A model's predictions, with whole clusters held out where there are any.
    let internal predictByUnit (model: WorkingModel) (clusters: Buckets option) (data: ModelData) : FittedValues =
        let found = model.Predict data

        match clusters with
        | None -> found
        | Some members ->
            let units = Array.init (members.First.Length - 1) (Sorting.bucket members) |> inOrder data

            { found with
                HeldOut = crossFitted (fun part -> (model.Predict part).Fitted) data found.Fitted units }

    /// A model from a function that returns a prediction for every row. A model flatters the patients that it was fitted
    /// to, so for the standard error the function is called ten more times, each with a tenth of them given no weight.
    let create (predict: ModelData -> float[]) : WorkingModel =
        let run (data: ModelData) =
            let predictions = predict data

            if predictions.Length <> data.Weights.Length then
                invalidArg (nameof predict) "A working model must return one prediction for each row."

            predictions

        WorkingModel(fun data ->
            let fitted = run data
            let patients = Array.init fitted.Length Array.singleton |> inOrder data
            { Fitted = fitted; HeldOut = crossFitted run data fitted patients; Notes = [] })

    let internal tooFew (patients: int) (predictors: Predictor[]) : Note list =
        [ if predictors |> Array.exists _.Named then
              let fitted = Text.counted patients "patient"

              Note.create
                  "too-few-patients"
                  $"{fitted} cannot support a model in {Predictors.names predictors}, so their mean was used. Name fewer covariates." ]

    /// Screens the predictors, and falls back to the mean with fewer than a number of patients a coefficient.
    let private guarded (perCoefficient: int) (fit: Predictor[] -> float[] -> float[] -> FittedValues) =
        WorkingModel(fun data ->
            let response, weights = data.Outcomes
            let seen = Vector.gather response (Vector.where weights.Length (fun i -> weights[i] > 0.0))

            let mean () =
                LeastSquares.fit (Predictors.design weights.Length [||]) response weights

            if seen.Length = 0 || Array.min seen = Array.max seen then
                fixedAt (Array.create weights.Length (if seen.Length = 0 then 0.0 else seen[0]))
            else
                match Predictors.usable weights data.Columns with
                | [||], notes -> mean () |> noting notes
                | kept, _ when seen.Length < perCoefficient * (kept.Length + 1) ->
                    mean () |> noting (tooFew seen.Length data.Columns)
                | kept, notes -> fit kept response weights |> noting notes)

    /// Weighted least squares, which falls back to the mean with fewer than a number of patients for each coefficient.
    let linearWith (patientsPerCoefficient: int) : WorkingModel =
        guarded patientsPerCoefficient (fun predictors response ->
            LeastSquares.fit (Predictors.design response.Length predictors) response)

    /// Fits by maximum likelihood and hands a finite fit on; on separation, uses Firth's penalty instead.
    let private logit
        (refine: FittedValues -> FittedValues)
        (predictors: Predictor[])
        (response: float[])
        (weights: float[])
        =
        let columns = Predictors.design response.Length predictors
        let fit = Logistic.fit columns response weights

        if fit.Converged then
            refine (Logistic.predict fit columns response weights)
        else
            let message =
                $"the logistic model in {Predictors.names predictors} separates the outcomes, so Firth's penalty was used."

            Logistic.predict (Logistic.firth columns response weights) columns response weights
            |> noting [ Note.create "separation" message ]

    /// Weighted least squares, with at least two patients for each coefficient.
    let linear: WorkingModel = linearWith 2

    /// Logistic regression, with Firth's penalty if the likelihood has no finite maximum.
    let logistic: WorkingModel = guarded 2 (logit id)

    /// Local linear regression with tricube weights; each neighbourhood holds a share `span` of the patients.
    let loess (span: float) : WorkingModel =
        if not (span > 0.0 && span <= 1.0) then
            invalidArg (nameof span) "The span must be above 0 and at most 1."

        guarded 2 (fun predictors response weights ->
            let prediction = Loess.fit span (predictors |> Array.map _.Values) response weights
            // A local line can run far off where the neighbours are all to one side.
            let seen = Vector.gather response (Vector.where weights.Length (fun i -> weights[i] > 0.0))
            let least, greatest = Array.min seen, Array.max seen
            let clamp = Array.map (fun value -> max least (min greatest value))
            { prediction with Fitted = clamp prediction.Fitted; HeldOut = clamp prediction.HeldOut })

    /// Penalized additive splines that choose their own smoothness, with a logit link for a probability.
    let additive: WorkingModel =
        let fit (probability: bool) (predictors: Predictor[]) (response: float[]) (weights: float[]) =
            let columns = predictors |> Array.map _.Values

            if probability then
                let straight =
                    Note.create
                        "separation"
                        $"the splines in {Predictors.names predictors} separate the outcomes, so straight lines were used."

                let refine line =
                    Additive.logit columns response weights |> Option.defaultValue (noting [ straight ] line)

                logit refine predictors response weights
            else
                Additive.linear columns response weights

        WorkingModel(fun data -> (guarded 2 (fit data.Estimand.IsSurvival)).Predict data)
