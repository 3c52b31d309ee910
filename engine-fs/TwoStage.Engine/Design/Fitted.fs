namespace TwoStage.Engine

/// One estimated parameter behind a regime's weights.
[<NoEquality; NoComparison>]
type internal Nuisance =
    {
        /// The derivative of log Q with respect to the parameter, for each path.
        Slope: float[]
        /// The derivative of the parameter with respect to a patient's case weight, by the patient's last path.
        Score: float[]
        /// The same over the whole trial for the patients of other arms, if they took part in the fit.
        Others: Estimate option
    }

/// The probabilities at one site.
[<NoEquality; NoComparison>]
type internal FittedProbabilities =
    {
        Site: Site
        /// The probability of the choice that ends a path.
        OfPath: int -> float
        /// The probability of an option, where it is the same for everyone.
        OfOption: int -> float option
        /// For a propensity, the chance of this arm for every patient of the trial, arm after arm.
        OverTrial: float[]
        /// What was estimated, for a regime that stays on an option.
        Nuisances: int -> Nuisance list
        Notes: Note list
    }

module internal FittedProbabilities =
    /// Probabilities that differ from patient to patient, and were not estimated.
    let ofPaths (site: Site) (probability: int -> float) : FittedProbabilities =
        { Site = site
          OfPath = probability
          OfOption = (fun _ -> None)
          OverTrial = [||]
          Nuisances = (fun _ -> [])
          Notes = [] }

    /// Probabilities that everyone shares, and were not estimated.
    let ofOptions (site: Site) (probability: int -> float) : FittedProbabilities =
        { ofPaths site (fun path -> probability site.Arm.Paths.Choice[path]) with
            OfOption = probability >> Some }
