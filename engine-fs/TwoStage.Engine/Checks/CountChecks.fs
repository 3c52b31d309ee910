/// Warns where the numbers of patients on the branches do not fit the design.
module internal TwoStage.Engine.CountChecks

open MathNet.Numerics.Distributions

/// Twice the binomial chance of a count at least as far out on its side.
let private binomial (trials: int) (probability: float) (count: int) =
    if probability >= 1.0 then
        (if count = trials then 1.0 else 0.0)
    else
        2.0
        * min
            (Binomial.CDF(probability, trials, float count))
            (Binomial.CDF(1.0 - probability, trials, float (trials - count)))

/// A count that the stated probabilities are tested by.
[<NoEquality; NoComparison>]
type private Tally = { Site: Site; Option: int; Expected: float; Excess: float; Variance: float; P: float }

let private tally (fitted: FittedProbabilities) (option: int) =
    let site = fitted.Site
    let reached, count = site.Patients.Reached, site.Patients.Count option

    // Where whole clusters were randomized, it is they that are counted.
    let draws, drew =
        if ClusterDesign.isByCluster site.Data site.Gate.Choice then
            let rows = Arm.rowsThrough site.Arm site.Node site.Patients.Stratum
            let clusters = ClusterDesign.countAmong site.Data >> Option.get
            clusters rows, clusters (rows |> Array.filter (fun row -> site.Gate.Choice[row] = option))
        else
            reached, count

    match fitted.OfOption option with
    | Some p ->
        { Site = site
          Option = option
          Expected = float reached * p
          Excess = float drew - float draws * p
          Variance = float draws * p * (1.0 - p)
          P = binomial draws p drew }
    | None ->
        // The takers' weights should add up to the number who reached the gate, with variance the sum of 1 / p - 1.
        let weights =
            site.Patients.Paths
            |> Array.filter (fun path -> site.Arm.Paths.Choice[path] = option)
            |> Array.map (fun path -> 1.0 / fitted.OfPath path)

        let total = Vector.sum weights
        let excess = (total - float reached) * float draws / float reached
        let variance = float draws * max 1.0 (Vector.dot weights weights / total - 1.0)

        { Site = site
          Option = option
          Expected = total
          Excess = excess
          Variance = variance
          P = Confidence.twoSided (excess / sqrt variance) }

let private contradiction (p: float) (worst: Tally) =
    let site = worst.Site

    let seen =
        $"{site.Patients.Count worst.Option} of {site.Patients.Reached} had '{site.Gate.Options[worst.Option]}'"

    let expected = Text.brief (round worst.Expected)

    let evidence, remedy =
        if site.Gate.Model.IsForEachPatient then
            $"{seen}, and their weights add up to {expected}",
            "Check that the option `probability-column` holds the probability of the treatment that each patient received."
        else
            $"{seen}, where about {expected} were expected",
            "Check the labels in the option `probability`, or leave it out to use the observed shares."

    Note.create
        "probability-mismatch"
        $"The counts contradict the stated probabilities ({Text.pValue p}): in {Site.describe site}, {evidence}. Wrong probabilities bias every regime. {remedy}"

/// Each site is tested alone, and each option over all its sites.
let mismatches (threshold: float) (trial: Trial) : Note list =
    let tallies =
        [ for fitted in trial.Sites do
              let gate = fitted.Site.Gate

              if gate.Randomizes && not gate.Model.IsObserved then
                  for option in
                      (if gate.Model.IsEqual then fitted.Site.Options else Array.map fst fitted.Site.Patients.Taken) ->
                      tally fitted option ]

    // A usual trial has about four sites, and each is held to the threshold. More than that must share it.
    let sharing = max 1.0 (float tallies.Length / 8.0)

    let tests =
        [ for one in tallies do
              one.P * sharing, one
          for _, alike in tallies |> List.groupBy (fun one -> one.Site.Gate.Name, one.Option) do
              let variance = alike |> List.sumBy _.Variance

              if alike.Length > 1 && variance >= 2.0 then
                  sharing * Confidence.twoSided (max 0.0 (abs (alike |> List.sumBy _.Excess) - 0.5) / sqrt variance),
                  alike |> List.minBy _.P ]

    tests
    |> List.filter (fun (p, _) -> p < threshold)
    |> List.sortBy fst
    |> List.truncate 1
    |> List.map (fun (p, worst) -> contradiction p worst)

/// A history or an option with no more patients than this is lone.
[<Literal>]
let private Lone = 2

/// The rarest that an option or an arm is likely to be by design, as a share of an even split: 1 in 3 where there are two.
let private leanest = 2.0 / 3.0

/// A small trial has lone branches by chance, and its weights are then warned of as extreme. So a branch is called lone
/// only if it is so over the whole trial, or is too small for chance.
let loneBranches (threshold: float) (trial: Trial) : Note list =
    let data = trial.Data

    let nodes =
        [ for arm in trial.Arms do
              for index, node in Array.indexed arm.Tree.Nodes do
                  if data.Gates[node.Gate].Randomizes then
                      (Site.at data arm index).[0], node ]

    let warn (site: Site) (count: int) (what: string) (consequence: string) (belongs: int -> bool) =
        let rows =
            site.Arm.Tree.Nodes[site.Node].Strata
            |> Array.collect (fun own -> Arm.rowsThrough site.Arm site.Node own.Stratum)

        let who =
            [ for row in Array.sort rows do
                  if belongs row then
                      site.Arm.Cohort.Roster.Name row ]

        Note.create
            "lone-branch"
            ($"""Only {Text.counted count "patient"} ({Text.all who}) in arm {Site.history site} {what}. {consequence} """
             + $"If it is a slip, correct the column given by --{GateColumn.field site.Gate}, or the patient's class.")

    [ for site, node in nodes do
          let atGate =
              [ for _, other in nodes do
                    if other.Gate = node.Gate then
                        other ]

          let reached, inTrial =
              Array.sumBy snd node.Taken, atGate |> List.sumBy (fun other -> Array.sumBy snd other.Taken)

          let tooFew (among: int) (ways: int) (count: int) =
              Binomial.CDF(leanest / float ways, among, float count) < threshold

          if reached <= Lone then
              if inTrial <= Lone || tooFew inTrial atGate.Length reached then
                  warn
                      site
                      reached
                      $"reached '{site.Gate.Name}'"
                      "That makes a class of its own, which changes the regimes and their labels."
                      (fun _ -> true)
          else
              for option, count in node.Taken do
                  let takers = atGate |> List.sumBy (fun other -> other.Strata |> Array.sumBy _.Count(option))

                  // One of only two options is often this rare by chance, where few are randomized.
                  let isStray =
                      takers <= Lone
                      && atGate.Length > 1
                      && (site.Gate.Options.Length > 2
                          || Binomial.CDF(leanest / 2.0, inTrial, float takers) < 5.0 * threshold)

                  if count <= Lone && (isStray || tooFew reached node.Taken.Length count) then
                      warn
                          site
                          count
                          $"had '{site.Gate.Options[option]}' ({site.Gate.Name})"
                          $"They stand for all {reached} who were randomized there, so that regime's results cannot be trusted."
                          (fun row -> site.Gate.Choice[row] = option) ]

/// An option that the design declares, and that nobody in some history received.
let unusedOptions (trial: Trial) : Note list =
    [ for fitted in trial.Sites do
          let site = fitted.Site
          let here = Vector.gather site.Gate.Options site.Options

          let without =
              Probabilities.declared site |> Array.filter (fun name -> not (Array.exists (Labels.same name) here))

          let place = $"arm {Site.history site}, {site.Gate.Name}"

          if without.Length > 0 then
              Note.create
                  "option-unused"
                  $"""Nobody in {place} had {Text.list without}, so no regime with it is estimated. If it was not offered there, narrow it in the option `options`, as in ARM/OPTION."""
          elif site.Gate.Model.IsEqual && site.Gate.Declared.Length = 0 && here.Length < site.Gate.Options.Length then
              let elsewhere =
                  trial.Sites
                  |> Array.exists (fun other ->
                      other.Site.Gate.Name = site.Gate.Name
                      && other.Site.Options.Length > here.Length
                      && Set.isSubset (Set site.Options) (Set other.Site.Options))

              if elsewhere then
                  Note.create
                      "option-unused"
                      $"Equal probabilities in {place} were shared among {Text.list here} alone, though others had more options. If more were offered there, the weights are wrong: declare them with the option `options`." ]
    |> List.distinct
