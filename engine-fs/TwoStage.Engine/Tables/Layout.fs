namespace TwoStage.Engine

open TwoStage.Engine.Results

/// One field of a table, and how it is read from a row.
[<NoEquality; NoComparison>]
type internal Field<'Row> = { FieldName: string; ReadCell: 'Row -> obj }

/// The one declaration of a table. JSON, CSV and the rows of both libraries derive from it. Its name and its fields are
/// a promise to users: add to them, and never change them.
[<Sealed>]
type internal Layout<'Row>(name: string, fields: Field<'Row> list) =
    let names, readers = [| for field in fields -> field.FieldName |], [| for field in fields -> field.ReadCell |]
    member _.Fields: Field<'Row> list = fields
    member _.Names: string[] = names

    member _.Reader(row: 'Row) : unit -> obj[] =
        fun () -> readers |> Array.map (fun read -> read row)

    /// With a title, every report shows the table as it stands.
    member layout.Of(rows: 'Row seq, ?title: string) : ResultTable =
        ResultTable(name, title, names, rows |> Seq.map (fun row -> TableRow(names, layout.Reader row)))

/// Declares fields.
module internal Fields =
    let private field (name: string) (read: 'Row -> obj) = { FieldName = name; ReadCell = read }

    let private ifAny (value: 'Value option) =
        Option.fold (fun _ own -> box own) null value

    let text (name: string) (read: 'Row -> string) : Field<'Row> = field name (read >> box)
    let count (name: string) (read: 'Row -> int) : Field<'Row> = field name (read >> box)
    let number (name: string) (read: 'Row -> float) : Field<'Row> = field name (read >> box)
    let textIfAny (name: string) (read: 'Row -> string option) : Field<'Row> = field name (read >> ifAny)
    let countIfAny (name: string) (read: 'Row -> int option) : Field<'Row> = field name (read >> ifAny)

    let numberIfAny (name: string) (read: 'Row -> float option) : Field<'Row> =
        field name (read >> Exported.number >> ifAny)

    /// The fields of a part of the row.
    let within (part: 'Row -> 'Part) (fields: Field<'Part> list) : Field<'Row> list =
        [ for own in fields -> field own.FieldName (part >> own.ReadCell) ]

    /// The same where the part may be absent, and its cells are then null.
    let withinIfAny (part: 'Row -> 'Part option) (fields: Field<'Part> list) : Field<'Row> list =
        [ for own in fields -> field own.FieldName (part >> Option.fold (fun _ -> own.ReadCell) null) ]
