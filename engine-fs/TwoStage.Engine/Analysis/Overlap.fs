namespace TwoStage.Engine

open MathNet.Numerics.Statistics

/// How the fitted chance of one group is spread among the patients of a group.
type internal OverlapRow =
    {
        Group: string
        Among: string
        /// The least, the quartiles and the greatest.
        Summary: float[]
        /// The share of the patients in each twentieth of the range from 0 to 1.
        Shares: float[]
    }

/// Whether the groups of a trial with a propensity have patients alike.
module internal Overlap =
    [<Literal>]
    let Bins = 20

    let private propensities (trial: Trial) =
        trial.Sites |> Array.filter (fun fitted -> fitted.OverTrial.Length > 0)

    let rows (trial: Trial) : OverlapRow[] =
        [| for fitted in propensities trial do
               for among in trial.Arms do
                   let sorted = Array.sort (Array.sub fitted.OverTrial among.Cohort.Start among.Size)
                   let shares = Array.zeroCreate<float> Bins

                   for p in sorted do
                       let bin = min (Bins - 1) (int (p * float Bins))
                       shares[bin] <- shares[bin] + 1.0 / float sorted.Length

                   { Group = trial.Data.Arms[fitted.Site.Arm.Index]
                     Among = trial.Data.Arms[among.Index]
                     Summary =
                       [| 0.0; 0.25; 0.5; 0.75; 1.0 |]
                       |> Array.map (fun share ->
                           SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7))
                     Shares = shares } |]

    /// Warns if weighting leaves two groups' means of a covariate over a tenth of its standard deviation apart.
    let private imbalances (trial: Trial) =
        let weightedMean (values: float[]) (fitted: FittedProbabilities) =
            let arm = fitted.Site.Arm
            let weights = Vector.init arm.Size (fun i -> 1.0 / fitted.OverTrial[arm.Cohort.Start + i])
            Vector.dot weights (Vector.gather values arm.Rows) / Vector.sum weights

        let apart =
            [ for p in (if trial.Data.Confounded then trial.Data.Covariates else [||]) do
                  let means = propensities trial |> Array.map (weightedMean p.Values)

                  let gap =
                      if means.Length < 2 then
                          0.0
                      else
                          Vector.over (Array.max means - Array.min means) (ArrayStatistics.StandardDeviation p.Values)

                  if gap > 0.1 then
                      $"{p.Name} ({Text.brief (System.Math.Round(gap, 2))})" ]

        [ if not apart.IsEmpty then
              "",
              Note.create
                  "imbalance-remains"
                  ($"After weighting, the groups still differ by over a tenth of a standard deviation in {Text.all apart}, so some confounding is left. "
                   + "Use efficient, add squares or products as covariates, or compare two groups at a time with the option `where`.") ]

    /// Warns if over one patient in twenty had under a tenth of the usual chance of a group.
    let private scarcities (trial: Trial) : (string * Note) list =
        [ for fitted in propensities trial do
              let arm = fitted.Site.Arm
              let least = 0.1 * float arm.Size / float trial.Size
              let unlike = Vector.count trial.Size (fun i -> fitted.OverTrial[i] < least)

              if 20 * unlike > trial.Size then
                  trial.Data.Arms[arm.Index],
                  Note.create
                      "poor-overlap"
                      ($"{unlike} of {trial.Size} patients had a fitted chance of this group below {Text.brief (System.Math.Round(least, 3))}, so few in it are like them. "
                       + "Its estimate may be biased, with too narrow an interval. Use the option `where` to keep to patients who could have had every treatment.") ]

    let notes (trial: Trial) : (string * Note) list = scarcities trial @ imbalances trial
