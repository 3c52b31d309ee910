namespace TwoStage.Engine

open System
open System.Buffers

/// A working array on loan, at least as long as was asked and with any contents. Fresh memory for a large trial
/// costs more than the sweep that fills it. Nothing is read that was not first written, so no result depends on this.
[<Sealed>]
type internal Scratch<'T>(length: int) =
    let items = ArrayPool<'T>.Shared.Rent length
    member _.Items: 'T[] = items

    member _.Zeroed() : 'T[] =
        Array.Clear(items, 0, length)
        items

    interface IDisposable with
        member _.Dispose() = ArrayPool<'T>.Shared.Return items
