/// Keys that name options: a treatment, after any qualifiers that narrow it, as in "boost", "PR/boost" or "B1/C2".
/// A qualifier is an arm, an earlier treatment, a class, a stratum, or a stage such as "stage3".
module internal TwoStage.Engine.OptionKeys

/// Every way to read a key as qualifiers and an option, since a name may itself hold a slash.
let readings (qualifiers: string list) (key: string) : (int * string) list =
    let rec from (used: int) (rest: string) =
        [ used, rest
          for cut in Vector.where rest.Length (fun k -> rest[k] = '/') do
              if List.exists (Labels.same rest[.. cut - 1]) qualifiers then
                  yield! from (used + 1) rest[cut + 1 ..] ]

    from 0 key

/// How closely a key names an option: by its qualifiers, and then by exact spelling. None if it does not.
let closeness (qualifiers: string list) (option: string) (key: string) : (int * bool) option =
    readings qualifiers key
    |> List.filter (snd >> Labels.same option)
    |> List.map (fun (used, name) -> used, name = option)
    |> List.sortDescending
    |> List.tryHead

/// The entries that name an option most closely. There should be one.
let closest (qualifiers: string list) (option: string) (entries: (string * 'T)[]) : (string * 'T)[] =
    let ranks = entries |> Array.map (fst >> closeness qualifiers option)
    let best = Array.fold max None ranks
    Vector.gather entries (Vector.where ranks.Length (fun k -> best.IsSome && ranks[k] = best))

/// The options that some keys declare. Keys with more qualifiers replace those with fewer, and a key that is qualified
/// for elsewhere declares nothing here. `seen` lists the options of the gate, whose names may hold a slash.
let declared (qualifiers: string list) (seen: string[]) (keys: string[]) : string[] =
    let named =
        keys
        |> Array.choose (fun key ->
            let all = readings qualifiers key

            all
            |> List.tryFind (fun (_, name) -> Array.exists (Labels.same name) seen)
            |> Option.orElse (all |> List.tryFind (fun (_, name) -> not (name.Contains '/'))))

    let most = named |> Array.fold (fun most (used, _) -> max most used) 0
    named |> Array.filter (fst >> (=) most) |> Array.map snd |> Array.distinct
