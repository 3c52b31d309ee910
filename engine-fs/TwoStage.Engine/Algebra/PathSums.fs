namespace TwoStage.Engine

/// The influence of some patients on an estimate.
[<NoEquality; NoComparison>]
type internal Variation = { Cohort: Cohort; Derivatives: float[] }

/// The products of some estimates' influences, summed over one path, in two parts.
[<NoEquality; NoComparison>]
type internal PathSums =
    {
        Path: int
        /// Whether the terms of the sums are clusters, and not patients.
        OfClusters: bool
        /// The number of terms, and how many of equal size would tell as much of their variance.
        Units: int
        Effective: float
        /// Each estimate's mean influence on the path.
        Means: float[]
        /// The sums of products about those means.
        Within: float[][]
    }

module internal PathSums =
    /// Patients are gathered this many at a time, which stay in the processor's cache.
    [<Literal>]
    let private Block = 2048

    /// The sums for every path that any of the estimates covers, given the positions on each. All but constants must be of
    /// one roster.
    let ofVariations (paths: Buckets) (all: Variation[]) : PathSums[] =
        let positions, count, block = paths.Items, all.Length, min Block paths.Items.Length
        use loan = new Scratch<float>(count * block)
        let gathered = loan.Items

        let sumsOf (path: int) (first: int) (size: int) (covering: int[]) =
            let means, sums = Array.zeroCreate<float> count, Array.init count (fun _ -> Array.zeroCreate<float> count)

            for start in first..block .. first + size - 1 do
                let length = min block (first + size - start)

                for k in covering do
                    let derivatives, offset = all[k].Derivatives, all[k].Cohort.Start
                    let mutable total = 0.0

                    for i in 0 .. length - 1 do
                        let x = derivatives[positions[start + i] - offset]
                        gathered[k * block + i] <- x
                        total <- total + x

                    means[k] <- means[k] + total / float size

                    for j in covering do
                        if j <= k then
                            sums[k].[j] <- sums[k].[j] + Vector.dotAt gathered (k * block) gathered (j * block) length

            let within =
                Array.init count (fun k ->
                    Array.init count (fun j -> sums[max j k].[min j k] - float size * means[k] * means[j]))

            { Path = path
              OfClusters = false
              Units = size
              Effective = float size
              Means = means
              Within = within }

        [| for path in 0 .. paths.First.Length - 2 do
               let first, size = paths.First[path], paths.First[path + 1] - paths.First[path]

               let covering =
                   Vector.where count (fun k ->
                       size > 0
                       && positions[first] >= all[k].Cohort.Start
                       && positions[first] < all[k].Cohort.Start + all[k].Cohort.Size)

               if covering.Length > 0 then
                   sumsOf path first size covering |]

    /// The sums over the independent units, without those over the patients within clusters.
    let ofUnits (sums: PathSums[]) : PathSums[] =
        if sums |> Array.exists _.OfClusters then sums |> Array.filter _.OfClusters else sums
