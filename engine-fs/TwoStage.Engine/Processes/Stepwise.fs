namespace TwoStage.Engine


/// A run of censoring times, the patients at risk at its start with their paths.
[<NoEquality; NoComparison>]
type internal Block = { From: int; Until: int; Time: float; Patients: int[]; Paths: int[] }

/// Integrals over censoring of a prediction that is refitted only now and then. Any model of censoring will do.
module internal Stepwise =
    /// At most a number of blocks, with about as many censorings in each.
    let blocks (most: int) (arm: Arm) (followUp: FollowUp) : Block[] =
        let censored = Vector.gather followUp.Exit (Vector.where arm.Size (fun i -> not followUp.Complete[i]))

        let starts =
            Curve.spread (most + 1) 0 censored.Length
            |> Array.choose (fun k -> Array.tryItem k censored)
            |> Array.distinct

        starts
        |> Array.mapi (fun k from ->
            let time = followUp.Censorings.Times[from]

            let patients =
                Vector.where arm.Size (fun i ->
                    followUp.Exit[i] > from || (followUp.Exit[i] = from && not followUp.Complete[i]))

            { From = from
              Until = defaultArg (Array.tryItem (k + 1) starts) (Array.last censored + 1)
              Time = time
              Patients = patients
              Paths = patients |> Array.map (fun i -> Arm.pathAt arm i time) })

    /// Each patient's weight w Q from the start of a block onwards, given their whole weight.
    let onwardWeights (regime: Regime) (weights: float[]) (block: Block) : float[] =
        let censoring = regime.ToHorizon.Censoring

        Array.map2
            (fun i path -> Vector.over weights[i] (regime.Weights.ByPath[path] * censoring.Inverse(i, block.From)))
            block.Patients
            block.Paths

    /// The total of dMc(u) Q (F - centre) / K(u), and each patient's part of it. With F fixed over a block, the integral
    /// telescopes: 1 / K at its start, less 1 / K at its end if the patient is still uncensored.
    let overCensoring
        (regime: Regime)
        (followUp: FollowUp)
        (centre: float)
        (predictions: (Block * float[])[])
        : Estimate * float[] =
        let sum = regime.StartSum()

        for block, predicted in predictions do
            block.Patients
            |> Array.iteri (fun k i ->
                sum.Add(i, block.Paths[k], block.From, predicted[k] - centre)

                if followUp.Complete[i] || followUp.Exit[i] >= block.Until then
                    sum.Add(i, block.Paths[k], min block.Until followUp.Exit[i], centre - predicted[k]))

        let parts = sum.Entries
        sum.Total(), parts
