namespace TwoStage.Engine


/// What a study of a scenario looks at.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Aim =
    /// Estimates, against each regime's truth up to its horizon; or why that cannot be known.
    | Regimes of truth: (Regime -> Result<Truth, Fault>)
    /// Costs and effects, against each regime's true cost and effect, with the net benefit at one willingness to pay.
    | CostEffectiveness of willingness: float * truth: (Regime -> float * float)
    /// The mark tests, with the true shift of each group after the first, and whether the marks truly differ.
    | MarkTests of shifts: float[] * marksDiffer: bool

/// A scenario once its settings are known.
[<NoEquality; NoComparison>]
type internal Population =
    {
        /// The records of one trial of a size.
        Draw: int -> System.Random -> Records
        /// Adds what the scenario fixes, such as its utilities, to the design that a study asks for.
        Complete: Design -> Design
        Aim: Aim
    }

/// A scenario's setting: its name, its default, what it may be, and how its text becomes a number.
[<NoEquality; NoComparison>]
type internal Parameter = { Name: string; Default: string; Expected: string; Parse: string -> float option }

/// Everything that a study needs to know of a scenario.
[<NoEquality; NoComparison>]
type internal Recipe =
    {
        Name: string
        Source: string option
        Parameters: Parameter list
        /// Given the value of each setting.
        Populate: (string -> float) -> Population
        /// Empty for those that suit the outcome.
        Estimators: Estimator[]
        Times: float[]
        Horizon: float option
        /// Without a horizon each replicate is followed as far as it goes, unless a mean needs this fixed one.
        HorizonForMeans: float option
        /// Why an analysis of some design is bound to be biased here.
        Cautions: Design -> Note list
    }

/// A way to simulate trials, which also knows their true values. The built-in ones are in `Scenarios`;
/// `Scenario.create` makes another.
[<Sealed>]
type Scenario internal (recipe: Recipe, changes: Map<string, string>) =
    let text (parameter: Parameter) =
        defaultArg (changes.TryFind parameter.Name) parameter.Default

    internal new(recipe: Recipe) = Scenario(recipe, Map.empty)

    member internal _.Recipe: Recipe = recipe
    member internal _.Changes: Map<string, string> = changes

    member internal _.Population() : Population =
        let values =
            Map [ for parameter in recipe.Parameters -> parameter.Name, (parameter.Parse(text parameter)).Value ]

        recipe.Populate(fun setting -> values[setting])

    /// The scenario's name.
    member _.Name: string = recipe.Name

    /// The publication that it follows, if any.
    member _.Source: string option = recipe.Source

    /// Its settings and their present values.
    member _.Settings: (string * string) list = [ for parameter in recipe.Parameters -> parameter.Name, text parameter ]

module internal Recipe =
    let create (name: string) (parameters: Parameter list) (populate: (string -> float) -> Population) : Recipe =
        { Name = name
          Source = None
          Parameters = parameters
          Populate = populate
          Estimators = [||]
          Times = [||]
          Horizon = None
          HorizonForMeans = None
          Cautions = fun _ -> [] }

    let sizeFaults (size: int) : Fault list =
        [ if size < 2 || size > 20_000_000 then
              Fault.setting "n" (Text.count size) "the number of patients must be from 2 to 20000000." ]
