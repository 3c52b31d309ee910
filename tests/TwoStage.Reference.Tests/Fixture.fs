/// Reads the JSON that the R scripts write.
module internal TwoStage.Reference.Tests.Fixture

open System
open System.IO
open System.Text.Json

let load (name: string) : JsonElement =
    JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "fixtures", $"{name}.json")))

let (?) (json: JsonElement) (name: string) : JsonElement = json.GetProperty name

let items (json: JsonElement) : JsonElement[] = Array.ofSeq (json.EnumerateArray())

/// NaN where R had NA.
let number (json: JsonElement) : float =
    if json.ValueKind = JsonValueKind.Null then nan else json.GetDouble()

let numbers (json: JsonElement) : float[] = Array.map number (items json)

let matrix (json: JsonElement) : float[][] = Array.map numbers (items json)

let text (json: JsonElement) : string = json.GetString()

/// The entries of a fixture that have a given text in one field. There must be some.
let where (field: string) (value: string) (json: JsonElement) : JsonElement[] =
    let found = items json |> Array.filter (fun entry -> text (entry.GetProperty field) = value)
    Xunit.Assert.NotEmpty found
    found
