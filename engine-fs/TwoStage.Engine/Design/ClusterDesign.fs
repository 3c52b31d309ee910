/// Tells which treatments were assigned to whole clusters, and which to the patients within them.
module internal TwoStage.Engine.ClusterDesign

/// Each cluster's one choice, or -1 if none of its patients made any. None if some cluster's patients chose differently.
let choices (clusters: Clusters) (choice: int[]) : int[] option =
    let own = Array.create clusters.ClusterNames.Length -1

    let agrees (cluster: int) (taken: int) =
        let before = own[cluster]
        own[cluster] <- max before taken
        before < 0 || taken < 0 || before = taken

    if Array.forall2 agrees clusters.OfRow choice then Some own else None

/// Whether the trial has clusters, and each made one choice.
let isByCluster (data: Data) (choice: int[]) : bool =
    data.Unit.Clusters |> Option.exists (fun clusters -> (choices clusters choice).IsSome)

/// The arms, and then each later randomization that is compared.
let assignments (data: Data) : int[][] =
    [| data.Arm
       for gate in data.Gates do
           if gate.Randomizes then
               gate.Choice |]

/// Numbers the clusters by the treatments that were assigned to them as a whole.
let paths (data: Data) (clusters: Clusters) : int[] =
    let shared = assignments data |> Array.choose (choices clusters)
    let courses = Array.init clusters.ClusterNames.Length (fun k -> shared |> Array.map (fun own -> own[k]))
    let distinct = Array.distinct courses
    courses |> Array.map (fun course -> Array.findIndex ((=) course) distinct)

/// The number of clusters that some rows are in; none in a trial without clusters.
let countAmong (data: Data) (rows: int[]) : int option =
    data.Unit.Clusters
    |> Option.map (fun clusters -> (Array.distinctBy (Array.get clusters.OfRow) rows).Length)
