/// Turns recorded covariates into numeric columns.
module internal TwoStage.Engine.Covariates

open System

[<Literal>]
let MostColumns = 100

/// A category gives an indicator for each level but the commonest. Of equally common levels, the one whose patients have
/// the least total of `tieBreak` comes first, so that neither labels nor the order of the rows matter.
let private columns (tieBreak: float[]) (needed: int -> bool) (covariate: Covariate) =
    match covariate with
    | Covariate.Numeric(name, values) -> [| name, lazy values |]
    | Covariate.Category(name, labels) ->
        let counts, totals = Array.zeroCreate<int> labels.Names.Length, Array.zeroCreate<float> labels.Names.Length

        labels.Codes
        |> Array.iteri (fun row code ->
            if code >= 0 && needed row then
                counts[code] <- counts[code] + 1

                if row < tieBreak.Length && Number.isUsable tieBreak[row] then
                    totals[code] <- totals[code] + tieBreak[row])

        let indicator level =
            labels.Codes
            |> Array.map (fun code ->
                if code < 0 then nan
                elif code = level then 1.0
                else 0.0)

        match
            Vector.where counts.Length (fun level -> counts[level] > 0)
            |> Array.sortBy (fun level -> -counts[level], float32 totals[level], labels.Names[level])
        with
        | [||] -> [| name, lazy (indicator 0) |]
        | [| only |] -> [| name, lazy (indicator only) |]
        | levels ->
            Array.tail levels
            |> Array.map (fun level -> $"{name}={labels.Names[level]}", lazy (indicator level))

/// The name of the model of who has an outcome.
[<Literal>]
let OfMissingOutcomes = "missing-outcome"

/// A missing value takes the mean of the rows that need the covariate. That is sound where a covariate only adds
/// precision; a model that corrects bias is named in `vital`, and the value is then refused. The model of missing outcomes
/// bears up to a fifth, since a trial that loses outcomes nearly always lacks a few baseline values too.
let encode
    (log: IntakeLog)
    (fault: int -> string -> string -> string -> Fault)
    (tieBreak: float[])
    (needed: int -> bool)
    (vital: int -> string option)
    (covariates: Covariate[])
    : Predictor[] =
    let expanded = covariates |> Array.map (columns tieBreak needed)

    let fill (source: string) (report: bool) (name: string, values: Lazy<float[]>) =
        let values = values.Value
        let unusable = Vector.where values.Length (fun row -> not (Number.isUsable values[row]))
        let missing = unusable |> Array.filter needed

        if unusable.Length = 0 then
            { Name = name; Values = values; Named = true }
        else
            let seen = Vector.where values.Length (fun row -> Number.isUsable values[row] && needed row)
            let mean = Vector.over (Vector.sum (Vector.gather values seen)) (float seen.Length)

            if report && missing.Length > 0 then
                for row in missing do
                    match vital row with
                    | _ when not (Double.IsNaN values[row]) ->
                        log.Refuse(
                            fault
                                row
                                source
                                (Text.exact values[row])
                                "the value is too large. Correct it, or leave it blank."
                        )
                    | Some OfMissingOutcomes when missing.Length * 4 <= seen.Length -> ()
                    | Some model ->
                        log.Refuse(
                            fault
                                row
                                source
                                ""
                                $"the {model} model needs this covariate. Fill it in, or leave the covariate out."
                        )
                    | None -> ()

                let patients = Text.counted missing.Length "patient"

                let cost =
                    if missing |> Array.exists (vital >> Option.isSome) then
                        "If it decided who has an outcome, the weights allow for that only in part."
                    else
                        "This costs some precision but adds no bias."

                log.Warn("covariate-imputed", $"{source} is missing for {patients}, so its mean was used there. {cost}")

            { Name = name
              Values = values |> Array.map (fun value -> if Number.isUsable value then value else mean)
              Named = true }

    if expanded |> Array.sumBy _.Length > MostColumns then
        let widest = covariates[expanded |> Array.indexed |> Array.maxBy (snd >> Array.length) |> fst].Name

        let message =
            $"the covariates make {expanded |> Array.sumBy _.Length} columns, and the limit is {MostColumns}. Name fewer, or check that {widest} holds numbers or a few categories."

        log.Refuse(Fault.setting "covariates" widest message)
        [||]
    else
        Array.map2 (fun (covariate: Covariate) -> Array.mapi (fun k -> fill covariate.Name (k = 0))) covariates expanded
        |> Array.concat
