namespace TwoStage.Engine

open System
open System.Buffers

/// A working array on loan, at least as long as was asked and with any contents. Fresh memory for a large trial
/// costs more than the sweep that fills it. Nothing is read that was not first written, so no result depends on this.
[<Sealed>]
type internal Scratch<'T>(length: int) =
    // A small array is cheap to make, and threads would only compete for the pool.
    let pooled = length > 10_000
    let items = if pooled then ArrayPool<'T>.Shared.Rent length else Array.zeroCreate length
    member _.Items: 'T[] = items

    member _.Zeroed() : 'T[] =
        if pooled then
            Array.Clear(items, 0, length)

        items

    interface IDisposable with
        member _.Dispose() =
            if pooled then
                ArrayPool<'T>.Shared.Return items
