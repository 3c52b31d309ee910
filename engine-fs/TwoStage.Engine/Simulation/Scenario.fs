namespace TwoStage.Engine


/// Makes scenarios, changes their settings and defaults, and draws trials from them.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Scenario =
    let private change (update: Recipe -> Recipe) (scenario: Scenario) =
        Scenario(update scenario.Recipe, scenario.Changes)

    /// A scenario from its arms, its gates, and a function that draws one patient. Its true values are worked out from
    /// that function, over half a million evenly spread patients for each regime.
    let create (name: string) (arms: string list) (gates: Gate list) (patient: Draw -> Patient) : Scenario =
        if arms.IsEmpty then
            invalidArg (nameof arms) "A scenario needs at least one arm."

        Scenario(Recipe.create name [] (fun _ -> Written.population (Array.ofList arms) gates patient))

    /// The times, or thresholds, that a study uses unless it is given others.
    let withTimes (times: float list) (scenario: Scenario) : Scenario =
        change (fun recipe -> { recipe with Times = Array.ofList times }) scenario

    /// The horizon that a study uses unless it is given another.
    let withHorizon (horizon: float) (scenario: Scenario) : Scenario =
        change (fun recipe -> { recipe with Horizon = Some horizon }) scenario

    /// The estimators that a study uses unless it is given others.
    let withEstimators (estimators: Estimator list) (scenario: Scenario) : Scenario =
        change (fun recipe -> { recipe with Estimators = Array.ofList estimators }) scenario

    /// Gives the true values by a formula, which can read the regime's label and horizon.
    let withTruth (truth: Regime -> Estimand -> float) (scenario: Scenario) : Scenario =
        let aim = Aim.Regimes(truth >> Truth.ofFormula >> Ok)

        change
            (fun recipe -> { recipe with Populate = fun setting -> { recipe.Populate setting with Aim = aim } })
            scenario

    /// The same scenario with one of its settings changed; or why it cannot be.
    let withSetting (name: string) (value: string) (scenario: Scenario) : Result<Scenario, Fault list> =
        let parameters = scenario.Recipe.Parameters

        match parameters |> List.tryFind (fun parameter -> parameter.Name = name) with
        | None when parameters.IsEmpty -> Error [ Fault.setting "set" name $"{scenario.Name} has no settings." ]
        | None ->
            Error
                [ Fault.setting
                      "set"
                      name
                      $"{scenario.Name} has no such setting. It has {Text.list (List.map fst scenario.Settings)}." ]
        | Some parameter when (parameter.Parse value).IsNone ->
            Error [ Fault.setting "set" $"{name}={value}" $"{name} must be {parameter.Expected}." ]
        | Some _ -> Ok(Scenario(scenario.Recipe, scenario.Changes.Add(name, value)))

    /// The records of one trial: the first replicate of a study with the same seed.
    let simulate (patients: int) (seed: int) (scenario: Scenario) : Result<Records, Fault list> =
        Fault.unless (Recipe.sizeFaults patients) (fun () ->
            Ok(scenario.Population().Draw patients (Streams.random seed 0)))

    /// The same, as a trial that is ready to analyze under a design.
    let trial (design: Design) (patients: int) (seed: int) (scenario: Scenario) : Result<Trial, Fault list> =
        simulate patients seed scenario
        |> Result.bind (Trial.ofRecords (scenario.Population().Complete design))
