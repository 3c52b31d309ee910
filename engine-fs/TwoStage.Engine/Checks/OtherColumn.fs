namespace TwoStage.Engine

open System.Text.RegularExpressions

/// A column that is not part of the design, with its values for some of the patients.
[<NoEquality; NoComparison>]
type internal OtherColumn = { Name: string; Rows: int[]; Values: Labels }

/// What a column's name suggests that it holds.
[<RequireQualifiedAccess>]
type internal Resemblance =
    | Treatment of stage: int
    | TreatmentTime of stage: int
    /// Something else about a stage's treatment, such as its dose.
    | PartOf of stage: int
    | Response
    /// An identifier, or something that follows treatment.
    | Aftermath
    | Nothing

module internal OtherColumn =
    let private treatment = "(?:stage|trt|treat|treatment|tx|arm|a|rand|randomi[sz]ation)0?([2-5])[pa]?n?"
    let private ordinals = [ "second"; "third"; "fourth"; "fifth" ]

    let private aftermath =
        "(?:u?subj(?:ect)?|pat(?:ient)?|pt|participant|record|study)?(?:id|no|number)|subject|patient|"
        + "time|event|death|died|cost|mark|start|stop|(?:progression|toxicity)time|aval|cnsr|adt|(?:evnt|cnsdt)de?sc"

    let resemblance (name: string) : Resemblance =
        let key =
            ordinals
            |> List.indexed
            |> List.fold
                (fun key (k, word) ->
                    Regex.Replace(key, $"^{word}(?:line|stage|treatment|trt|therapy)+", $"stage{k + 2}"))
                (String.filter System.Char.IsLetterOrDigit (name.ToLowerInvariant()))

        let stageIn (pattern: string) =
            let found = Regex.Match(key, $"^{pattern}$")
            if found.Success then Some(int found.Groups[1].Value) else None

        [ stageIn treatment |> Option.map Resemblance.Treatment
          stageIn $"{treatment}(?:time|date|day|days)" |> Option.map Resemblance.TreatmentTime
          stageIn "(?:stage|trt|treatment)0?([2-5])(?:dose|drug|code|label|name|received|actual|given).*"
          |> Option.map Resemblance.PartOf
          if
              Regex.IsMatch(
                  key,
                  "^(?:(?:non|best|is)?resp(?:onse|onder|onders|onded)?(?:status|fl|flag|yn)?|tailoring)$"
              )
          then
              Some Resemblance.Response
          if Regex.IsMatch(key, $"^(?:{aftermath})$") then
              Some Resemblance.Aftermath ]
        |> List.tryPick id
        |> Option.defaultValue Resemblance.Nothing

    /// The number of different values that some patients have.
    let distinctAmong (counts: int -> bool) (column: OtherColumn) : int =
        Vector.where column.Rows.Length (fun k -> column.Values.Codes[k] >= 0 && counts column.Rows[k])
        |> Array.distinctBy (Array.get column.Values.Codes)
        |> Array.length
