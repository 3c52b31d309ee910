/// Reads the name of a time-to-event endpoint.
module internal TwoStage.Engine.EndpointNames

open System

/// Words that say how a time is measured, and not what it is to.
let private measuring =
    set
        [ "time"
          "to"
          "in"
          "d"
          "day"
          "days"
          "wk"
          "wks"
          "week"
          "weeks"
          "mo"
          "mos"
          "month"
          "months"
          "yr"
          "yrs"
          "year"
          "years" ]

let private ofDeath =
    [ [ "os" ]
      [ "survival" ]
      [ "overall"; "survival" ]
      [ "overall"; "survival"; "os" ]
      [ "death" ]
      [ "mortality" ] ]

/// Whether a name is OS, survival, overall survival, death or mortality, with any unit or "time to". A blank name is too.
let meansDeath (name: string) : bool =
    let spaced =
        name
        |> String.map (fun letter -> if Char.IsLetterOrDigit letter then Char.ToLowerInvariant letter else ' ')

    let words = spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries) |> List.ofArray
    words.IsEmpty || List.contains (words |> List.filter (measuring.Contains >> not)) ofDeath
