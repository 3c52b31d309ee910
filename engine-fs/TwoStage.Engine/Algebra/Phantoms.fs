namespace TwoStage.Engine

/// A small-sample correction to the variance. A path of five patients who all lived has a sample variance of zero, so
/// each randomized path's variance is shrunk towards the pooled one, as if it had a few more (phantom) patients who vary
/// as those of all the paths do. Each array is by path of the estimate's roster.
[<NoEquality; NoComparison>]
type internal Phantoms =
    {
        /// Whether the path has phantoms.
        Randomized: bool[]
        /// A phantom's influence on the estimate.
        Influence: float[]
        /// How many of the path's own patients tell anything of the estimate, which a censored one does only in part.
        Informative: float[]
    }

module internal Phantoms =
    /// The path of one roster for each path of another: that of its first shared patient, or -1.
    let private pathsIn (target: Roster) (source: Roster) =
        if obj.ReferenceEquals(target, source) then
            Array.init source.PathCount id
        else
            let positions = target.Locate source

            Array.init source.PathCount (fun path ->
                Sorting.bucket source.ByPath path
                |> Array.tryFind (fun at -> positions[at] >= 0)
                |> Option.fold (fun _ at -> target.PathOf[positions[at]]) -1)

    let private sum (target: Roster) (parts: (float * Roster * Lazy<Phantoms>)[]) : Phantoms =
        let influence, informative = Array.zeroCreate target.PathCount, Array.create target.PathCount infinity
        let randomized = Array.zeroCreate<bool> target.PathCount

        for factor, source, Lazy phantoms in parts do
            for path, own in Array.indexed (pathsIn target source) do
                if own >= 0 then
                    influence[own] <- influence[own] + factor * phantoms.Influence[path]
                    randomized[own] <- randomized[own] || phantoms.Randomized[path]
                    informative[own] <- min informative[own] phantoms.Informative[path]

        { Randomized = randomized; Influence = influence; Informative = informative }

    /// The phantoms of a sum of estimates, each with its coefficient and its roster. The sum waits only if a part does.
    let combine (target: Roster) (parts: (float * Roster * Lazy<Phantoms>)[]) : Lazy<Phantoms> =
        if parts |> Array.forall (fun (_, _, own) -> own.IsValueCreated) then
            Lazy<Phantoms>(sum target parts)
        else
            lazy (sum target parts)
