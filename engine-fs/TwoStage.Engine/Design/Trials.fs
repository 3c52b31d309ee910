namespace TwoStage.Engine

/// Makes a trial from checked data.
module internal Trials =
    [<Literal>]
    let MostRegimes = 64

    /// Numbers the patients' last paths through the whole trial, arm after arm.
    let private numberPaths (arms: Arm[]) =
        let numbered = Vector.blank<int>(arms |> Array.sumBy _.Size)
        let mutable next = 0

        for arm in arms do
            let merged = Arm.merged arm
            let number = Array.create merged.Length -1

            for i in 0 .. arm.Size - 1 do
                let path = merged[arm.Last[i]]

                if number[path] < 0 then
                    number[path] <- next
                    next <- next + 1

                numbered[arm.Cohort.Start + i] <- number[path]

        numbered

    let private sorted (threads: int) (data: Data) =
        let countOf (index: int) =
            System.MemoryExtensions.Count(System.ReadOnlySpan data.Arm, index)

        let starts = Array.init data.Arms.Length countOf |> Array.scan (+) 0
        let arms = Array.zeroCreate<Arm> data.Arms.Length
        let rows, ofPatients = lazy (arms |> Array.collect _.Rows), lazy (numberPaths arms)

        let paths =
            match data.Unit with
            | _ when not data.Calibrated -> None
            | IndependentUnit.Patient -> Some { OfUnits = ofPatients; WithinClusters = None }
            | IndependentUnit.Cluster clusters ->
                let wholly = ClusterDesign.assignments data |> Array.forall (ClusterDesign.isByCluster data)

                Some
                    { OfUnits =
                        lazy
                            (Vector.gather (ClusterDesign.paths data clusters) (Vector.gather clusters.OfRow rows.Value))
                      WithinClusters = if wholly then None else Some ofPatients }

        let roster = Roster(data.Size, rows, Data.identities data, data.Unit, paths)

        let sort (index: int) =
            let rows = Vector.where data.Size (fun row -> data.Arm[row] = index)
            Arm.create data index { Roster = roster; Start = starts[index]; Size = rows.Length } rows

        (Work.init (Work.threadsFor data.Size threads) arms.Length sort).CopyTo(arms, 0)

        arms

    /// The faults about regimes point to the last stage, which is the likeliest cause.
    let private refuse (data: Data) (value: string) (message: string) =
        let last = data.Gates |> Array.tryFindBack _.Randomizes
        Error [ Fault.setting (last |> Option.fold (fun _ -> GateColumn.field) "arm") value message ]

    let private withRegimes (data: Data) (arms: Arm[]) (probabilities: FittedProbabilities[][][]) =
        let regimeWeights =
            [| for arm in arms do
                   let censoring = CensoringWeights.ofArm data arm

                   for choices in Tree.regimes data.Gates arm.Tree ->
                       RegimeWeights.create data arm censoring probabilities[arm.Index] choices |]

        match regimeWeights |> Array.countBy _.Label |> Array.tryFind (fun (_, uses) -> uses > 1) with
        | Some(label, _) ->
            refuse
                data
                label
                "two regimes have this label. Take the '/' out of the treatments' names, or give each stage's treatments names of their own."
        | None -> Ok(Trial(data, arms, probabilities, regimeWeights, lazy Checked.nothing))

    /// Sorts each arm, fits the probabilities and lists the regimes.
    let assemble (threads: int) (data: Data) : Result<Trial, Fault list> =
        let arms = sorted threads data
        let count = arms |> Array.sumBy (fun arm -> Tree.regimeCount data.Gates arm.Tree)

        if count > float MostRegimes then
            refuse
                data
                ""
                $"the treatments make {Text.brief count} regimes, and the limit is {MostRegimes}. Check that this column holds treatments, or analyze one arm at a time with the option `where`."
        else
            let fitted =
                arms
                |> Array.map (fun arm ->
                    Array.init arm.Tree.Nodes.Length (Site.at data arm >> Array.map (Probabilities.fit arms)))

            let faults =
                fitted
                |> Array.collect Array.concat
                |> Array.choose (function
                    | Error fault -> Some fault
                    | Ok _ -> None)

            Fault.unless (Array.distinctBy string faults) (fun () ->
                withRegimes data arms (fitted |> Array.map (Array.map (Array.choose Result.toOption))))
