namespace TwoStage.Engine

/// What a regime is judged by. The union has no `Is` properties: code either asks one of the questions below or matches
/// every case, so the compiler lists whatever a new case must answer.
[<RequireQualifiedAccess; NoEquality; NoComparison; DefaultAugmentation(false)>]
type internal Endpoint =
    | Lifetime
    /// Every follow-up time is 0. So is a missing outcome, which a gate gives no weight.
    | Measured of float[]
    | Accrued of History
    /// Every patient is followed to the last visit, and `Attendance` weights for those who were not seen.
    | AtVisits of Visits

    /// Whether patients are followed over time and may be censored, so that a mean needs a horizon.
    member endpoint.HasFollowUp: bool =
        match endpoint with
        | Endpoint.Lifetime
        | Endpoint.Accrued _ -> true
        | Endpoint.Measured _
        | Endpoint.AtVisits _ -> false

    /// Whether the distribution is estimated, in curves and quantiles, as well as the mean.
    member endpoint.HasCurves: bool =
        match endpoint with
        | Endpoint.Lifetime
        | Endpoint.Accrued _ -> true
        | Endpoint.Measured _
        | Endpoint.AtVisits _ -> false

    /// Whether the outcome is the follow-up time itself, so that a curve runs over time and ends where follow-up does.
    member endpoint.IsTimeToEvent: bool =
        match endpoint with
        | Endpoint.Lifetime -> true
        | Endpoint.Measured _
        | Endpoint.AtVisits _
        | Endpoint.Accrued _ -> false

    /// Whether groups are compared by log-rank tests and hazard ratios.
    member endpoint.HasHazards: bool =
        match endpoint with
        | Endpoint.Lifetime -> true
        | Endpoint.Measured _
        | Endpoint.AtVisits _
        | Endpoint.Accrued _ -> false

    /// How the outcome builds up over follow-up, if it does.
    member endpoint.History: History option =
        match endpoint with
        | Endpoint.Accrued history -> Some history
        | Endpoint.Lifetime
        | Endpoint.Measured _
        | Endpoint.AtVisits _ -> None

    /// The visits, if the outcome is measured at any.
    member endpoint.Visits: Visits option =
        match endpoint with
        | Endpoint.AtVisits visits -> Some visits
        | Endpoint.Lifetime
        | Endpoint.Measured _
        | Endpoint.Accrued _ -> None

    /// Whether results are up to a time: the end of a mean's follow-up, or the last visit that counts.
    member endpoint.HasHorizon: bool = endpoint.HasFollowUp || endpoint.Visits.IsSome

    member endpoint.Accrues: bool = endpoint.History.IsSome

module internal Endpoint =
    let rows (indices: int[]) (endpoint: Endpoint) : Endpoint =
        match endpoint with
        | Endpoint.Lifetime -> Endpoint.Lifetime
        | Endpoint.Measured values -> Endpoint.Measured(Vector.gather values indices)
        | Endpoint.Accrued history -> Endpoint.Accrued(History.rows indices history)
        | Endpoint.AtVisits visits -> Endpoint.AtVisits(Visits.rows indices visits)

    /// The outcome from a moment of each patient's own.
    let since (starts: float[]) (endpoint: Endpoint) : Endpoint =
        match endpoint with
        | Endpoint.Lifetime
        | Endpoint.Measured _ -> endpoint
        | Endpoint.Accrued history -> Endpoint.Accrued(History.since starts history)
        | Endpoint.AtVisits visits -> Endpoint.AtVisits(Visits.from (Array.min starts) visits)
