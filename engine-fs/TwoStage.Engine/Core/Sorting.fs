namespace TwoStage.Engine

open System

/// Items grouped by a small key: those with key k are Items[First[k]] up to Items[First[k + 1] - 1].
type internal Buckets = { First: int[]; Items: int[] }

module internal Sorting =
    /// A stable counting sort. Items with a negative key are left out.
    let buckets (keyCount: int) (keys: int[]) : Buckets =
        let first = Array.zeroCreate<int> (keyCount + 1)

        for key in keys do
            if key >= 0 then
                first[key + 1] <- first[key + 1] + 1

        for key in 1..keyCount do
            first[key] <- first[key] + first[key - 1]

        let next = Array.copy first
        let items = Vector.blank<int> first[keyCount]

        for i in 0 .. keys.Length - 1 do
            let key = keys[i]

            if key >= 0 then
                items[next[key]] <- i
                next[key] <- next[key] + 1

        { First = first; Items = items }

    let bucket (buckets: Buckets) (key: int) : int[] = buckets.Items[buckets.First[key] .. buckets.First[key + 1] - 1]

    /// One stable pass over ten bits of the upper half of each item.
    let private radixPass (source: uint64[]) (target: uint64[]) (shift: int) =
        let next = Array.zeroCreate<int> 1024

        for item in source do
            let digit = int (item >>> shift) &&& 1023
            next[digit] <- next[digit] + 1

        let mutable start = 0

        for digit in 0..1023 do
            let size = next[digit]
            next[digit] <- start
            start <- start + size

        for item in source do
            let digit = int (item >>> shift) &&& 1023
            target[next[digit]] <- item
            next[digit] <- next[digit] + 1

    /// Each row packed under the leading 30 bits of its time, in the order of those bits.
    let private coarselySorted (times: float[]) (rows: int[]) =
        let mutable least = Double.MaxValue
        let mutable greatest = 0.0

        for row in rows do
            let time = times[row]

            if time < least && time > 0.0 then
                least <- time

            if time > greatest then
                greatest <- time

        let keys = Coarsening(least, greatest, 30)
        let packed = Vector.init rows.Length (fun i -> (uint64 (keys.Key times[rows[i]]) <<< 32) ||| uint64 rows[i])
        let spare = Vector.blank<uint64> rows.Length
        radixPass packed spare 32
        radixPass spare packed 42
        radixPass packed spare 52
        spare

    /// The rows in order of their non-negative times, and those times.
    let byTime (times: float[]) (rows: int[]) : int[] * float[] =
        if rows.Length < 400 then
            let order, sorted = Array.copy rows, Vector.gather times rows
            Array.Sort(sorted, order)
            order, sorted
        else
            let packed = coarselySorted times rows
            let order = Vector.init rows.Length (fun i -> int packed[i])
            let sorted = Vector.gather times order
            let mutable i = 1

            // Only a run that shares its leading bits can still be out of order.
            while i < sorted.Length do
                if sorted[i] < sorted[i - 1] then
                    let key = packed[i] >>> 32
                    let mutable start = i

                    while start > 0 && packed[start - 1] >>> 32 = key do
                        start <- start - 1

                    while i < sorted.Length && packed[i] >>> 32 = key do
                        i <- i + 1

                    Array.Sort(sorted, order, start, i - start)
                else
                    i <- i + 1

            order, sorted
