namespace TwoStage.Engine

/// What a fit estimates, where the outcome is measured at visits: one visit's mean, or a weighted sum of several.
[<NoEquality; NoComparison>]
type internal VisitSummary =
    {
        Quantity: Quantity
        /// The regimes at each visit in the sum, with its coefficient.
        Terms: (float * Regime[]) list
        /// Each regime as far as it has gone by then. Those that have not yet parted have one estimate.
        SoFar: RegimeWeights[]
        /// Whether every group has the whole trial's estimate, as at the baseline.
        IsShared: bool
        /// Why a regime has no estimate, if it has none.
        Absence: int -> Note option
        /// For a change from a shared baseline, which cancels in every comparison: some regimes' means at the visit, as a whole.
        ComparedBy: (int[] -> Joint) option
    }

module internal VisitSummary =
    /// A regime has no estimate once patients with this share of its weight have nobody to stand in for them.
    [<Literal>]
    let private MostUnrepresented = 0.1

    let private unrepresented (regime: Regime) =
        match regime.ToHorizon.Attendance.Value.Unrepresented with
        | [||] -> 0.0
        | lost ->
            let weights = Regime.weights regime
            Vector.sum (Vector.gather weights lost) / Vector.sum weights

    let private nobodySeen (regime: Regime) =
        let visits = regime.Data.Endpoint.Visits.Value

        if visits.IsTotal then
            $"the {visits.Measurement} is missing for everyone with some class and treatments"
        else
            $"nobody with some class and treatments was seen at time {Text.brief regime.Horizon}"

    /// Warnings that a few patients have nobody like them to stand in for them, or that one stands in for very many.
    let notes (regime: Regime) : Note list =
        [ if unrepresented regime > 0.0 then
              Note.create "outcomes-missing" $"{nobodySeen regime}. They were few, and the rest stand in for them."
          if not regime.Data.Endpoint.Visits.Value.IsComplete then
              yield! Amounts.cautions regime ]

    /// The mean at the visit that some regimes are at.
    let ofVisit (visits: Visits) (regimes: Regime[]) : VisitSummary =
        let data, time = regimes[0].Data, regimes[0].Horizon

        { Quantity = Quantity.MeanAt time
          Terms = [ 1.0, regimes ]
          SoFar = regimes |> Array.map (_.Weights >> RegimeWeights.before data time)
          IsShared = Visits.at time visits < visits.FirstFollowUp && not data.Confounded
          Absence =
            fun index ->
                if unrepresented regimes[index] >= MostUnrepresented then
                    let remedy =
                        if visits.IsTotal then
                            "Leave that arm out with the option `where`."
                        else
                            "To stop at an earlier visit, use the option `horizon`."

                    Some(
                        Note.create
                            "not-estimable"
                            $"{nobodySeen regimes[index]}, so nobody can stand in for them. {remedy}"
                    )
                else
                    None
          ComparedBy = None }
