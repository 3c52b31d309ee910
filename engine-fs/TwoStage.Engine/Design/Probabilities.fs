/// Finds the probabilities at each site of a design.
module internal TwoStage.Engine.Probabilities

/// Stated probabilities are rounded, as in 0.33 three times, so their total may miss 1 by this much.
[<Literal>]
let private LeastTotal = 0.98

[<Literal>]
let private MostTotal = 1.001

/// p = stayed / reached, so log Q has slope -1 / p, and p has derivative (stayed - p) / reached.
let private shares (site: Site) =
    let reached = float site.Patients.Reached

    let share option =
        float (site.Patients.Count option) / reached

    let nuisances option =
        let p = share option

        [ if p > 0.0 && p < 1.0 then
              let stayed path =
                  if site.Arm.Paths.Choice[path] = option then 1.0 else 0.0

              { Slope = Site.onward site (fun _ -> -1.0 / p)
                Score = Site.onward site (fun path -> (stayed path - p) / reached)
                Others = None } ]

    { FittedProbabilities.ofOptions site share with Nuisances = nuisances }

/// Refuses a stratum in which nobody can receive one of the history's options: no weight can make up for them.
let private lacking (site: Site) =
    let tailoring = if site.Gate.Stage > Some 2 then $"{GateColumn.field site.Gate}-tailoring" else "tailoring"

    site.Options
    |> Array.tryFind (fun option -> site.Gate.Randomizes && site.Patients.Count option = 0)
    |> Option.map (fun option ->
        Fault.setting
            "probability-by"
            (defaultArg site.Stratum "")
            ($"nobody in {Site.describe site} had '{site.Gate.Options[option]}', so nobody there can stand for it. "
             + $"Merge this stratum with a like one, give the design's probabilities, or, if it was offered other options, name it with --{tailoring}."))

let private known (site: Site) (entries: (string * float)[]) =
    let gate, taken, qualifiers = site.Gate, Array.map fst site.Patients.Taken, Site.qualifiers site
    let given = gate.Options |> Array.map (fun name -> lazy (OptionKeys.closest qualifiers name entries))

    let probability option =
        given[option].Value |> Array.tryHead |> Option.fold (fun _ -> snd) 1.0

    let total = Array.sumBy probability taken
    let these = $"the probabilities of {Text.list (Vector.gather gate.Options taken)} in {Site.describe site}"

    let refuse value message =
        Error(Fault.setting "probability" value message)

    match
        taken |> Array.tryFind (fun option -> given[option].Value.Length = 0 && site.Options.Length > 1),
        taken |> Array.tryFind (fun option -> (Array.distinctBy snd given[option].Value).Length > 1),
        lacking site
    with
    | Some option, _, _ ->
        refuse
            ""
            $"treatment '{gate.Options[option]}' has no probability in {Site.describe site}. Give one for every treatment."
    | _, Some option, _ ->
        let keys = given[option].Value |> Array.map fst |> Text.list
        refuse keys $"these all apply in {Site.describe site}. Add a key that names that place more closely."
    | _ when total > MostTotal ->
        refuse (Text.brief total) $"{these} add up to more than 1. Give the design's probabilities."
    | _, _, Some fault when total >= LeastTotal -> Error fault
    | _, _, lacks ->
        let short =
            $"{these} add up to {Text.brief total}. That is right only if there was an option that nobody received."

        Ok
            { FittedProbabilities.ofOptions site probability with
                Notes =
                    [ if total < LeastTotal && lacks.IsNone && not gate.EveryOption then
                          Note.create "probabilities-incomplete" short ] }

/// Nobody stayed at a gate where every regime stays.
let private deserted (site: Site) =
    let place = Site.describe site

    match site.Gate.Role with
    | GateRole.Assessment
    | GateRole.Measurement ->
        let who = site.Stratum |> Option.fold (fun _ name -> if name = "" then "" else $" ({name})") ""

        Fault.patient
            (Site.firstRow site)
            "outcome"
            ""
            ($"the outcome is missing for this patient and all others like them in arm {Site.history site}{who}, so nobody can stand in for them. "
             + "Check their response and treatments. If those are right, no regime through them can be estimated: leave that arm out with the option `where`.")
    | _ ->
        Fault.patient
            (Site.firstRow site)
            "consent"
            "0"
            ($"nobody consented in {place}, so the consent probability is fitted at zero. "
             + "Check the consent column, or analyze without a consent model.")

/// The options that the design declares at a site; empty if it declares none.
let declared (site: Site) : string[] =
    if site.Gate.Declared.Length = 0 then
        [||]
    else
        OptionKeys.declared (Site.qualifiers site) site.Gate.Options site.Gate.Declared

let fit (arms: Arm[]) (site: Site) : Result<FittedProbabilities, Fault> =
    let gate, declared = site.Gate, declared site

    let undeclared =
        site.Patients.Taken
        |> Array.tryFind (fun (option, _) ->
            declared.Length > 0 && not (Array.exists (Labels.same gate.Options[option]) declared))

    match gate.Model, undeclared with
    | _, Some(option, count) ->
        Error(
            Fault.setting
                "options"
                gate.Options[option]
                $"""{Text.counted count "patient"} in {Site.describe site} had this treatment, and the options there are {Text.list declared}. Add it, or correct the data."""
        )
    | _ when not gate.Randomizes && not gate.EveryOption && site.Patients.Count 0 = 0 -> Error(deserted site)
    | ProbabilityModel.Equal, _ ->
        Ok(FittedProbabilities.ofOptions site (fun _ -> 1.0 / float (max declared.Length site.Options.Length)))
    | ProbabilityModel.Known entries, _ -> known site entries
    | ProbabilityModel.ForEachPatient given, _ ->
        Ok(FittedProbabilities.ofPaths site (fun path -> given[site.Arm.Rows[site.Arm.Paths.Patient[path]]]))
    | ProbabilityModel.Logistic, _ when site.Patients.Taken.Length > 1 ->
        match LogisticGates.withinSite site with
        | Error _ when gate.Role.IsMeasurement ->
            let why =
                "the covariates single out the patients without an outcome, so the share with one was used in place of a model. Name fewer covariates."

            Ok { shares site with Notes = [ Note.create "separation" why ] }
        | fitted -> fitted
    | ProbabilityModel.Propensity, _ when arms.Length > 1 -> LogisticGates.propensity arms site
    | (ProbabilityModel.Observed | ProbabilityModel.Logistic | ProbabilityModel.Propensity), _ ->
        lacking site |> Option.fold (fun _ -> Error) (Ok()) |> Result.map (fun () -> shares site)
