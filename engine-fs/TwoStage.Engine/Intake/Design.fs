namespace TwoStage.Engine

/// How those who refuse a second randomization are treated.
[<RequireQualifiedAccess>]
type internal ConsentModel =
    | Ignored
    | Constant
    | Logistic

/// The probabilities of the second randomization.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Allocation =
    | Estimated
    | Equal
    | Given of labels: string[] * probabilities: float[]

/// A yearly discount rate, and how many units of time make a year.
type internal Discounting = { Yearly: float; UnitsPerYear: float }

/// How a trial was run, and what is measured in it. Start from `Design.standard`.
[<NoEquality; NoComparison>]
type Design =
    internal
        {
            /// None to tell it from the records.
            Outcome: OutcomeKind option
            Allocation: Allocation
            Consent: ConsentModel
            CoxCensoring: bool
            Propensity: bool
            Utilities: (string * float) list option
            Discounting: Discounting option
        }

/// Describes how a trial was run. The values are checked when a trial is made.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Design =
    /// Randomized arms, estimated probabilities, intention to treat and independent censoring.
    let standard: Design =
        { Outcome = None
          Allocation = Allocation.Estimated
          Consent = ConsentModel.Ignored
          CoxCensoring = false
          Propensity = false
          Utilities = None
          Discounting = None }

    /// Chooses what the regimes are judged by, where the records hold several outcomes.
    let withOutcome (outcome: OutcomeKind) (design: Design) : Design = { design with Outcome = Some outcome }

    /// Makes the later treatments equally likely, among those that the patients of an arm's stratum received.
    let withEqualProbabilities (design: Design) : Design =
        { design with Allocation = Allocation.Equal }

    /// Gives the design's probabilities by treatment. A label such as "responders/high" applies to one stratum.
    let withProbabilities (byTreatment: (string * float) seq) (design: Design) : Design =
        { design with Allocation = Allocation.Given(Array.unzip (Array.ofSeq byTreatment)) }

    /// Estimates the outcome had every responder consented, with one chance of consent in each arm.
    let withConstantConsent (design: Design) : Design =
        { design with Consent = ConsentModel.Constant }

    /// The same with a chance that is logistic in the response time and the entry covariates.
    let withLogisticConsent (design: Design) : Design =
        { design with Consent = ConsentModel.Logistic }

    /// Lets censoring depend on the current state and the covariates. For quality and cost only.
    let withCoxCensoring (design: Design) : Design = { design with CoxCensoring = true }

    /// Adjusts for confounding of the first treatment by the entry covariates. For quality and cost only.
    let withPropensity (design: Design) : Design = { design with Propensity = true }

    /// Gives each state's weight. Without any, TOX and REL count 0.5 and TWiST 1, with a warning.
    let withUtilities (byState: (string * float) seq) (design: Design) : Design =
        { design with Utilities = Some(List.ofSeq byState) }

    /// Discounts quality and cost at a yearly rate, as in 0.03. With times in days, 365.25 units make a year.
    let withDiscount (yearlyRate: float) (unitsPerYear: float) (design: Design) : Design =
        { design with Discounting = Some { Yearly = yearlyRate; UnitsPerYear = unitsPerYear } }

    /// The model that a missing covariate would bias, if there is one.
    let internal modelOfBias (design: Design) : string option =
        if design.Propensity then Some "propensity"
        elif design.CoxCensoring then Some "censoring"
        else None
