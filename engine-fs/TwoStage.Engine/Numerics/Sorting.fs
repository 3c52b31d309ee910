namespace TwoStage.Engine

open System

/// Items grouped by a small key: those with key k are Items[First[k]] up to Items[First[k + 1] - 1].
type internal Buckets = { First: int[]; Items: int[] }

module internal Sorting =
    /// A stable counting sort. Items with a negative key are left out.
    let buckets (keyCount: int) (keys: int[]) : Buckets =
        let first = Array.zeroCreate<int>(keyCount + 1)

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

    let bucket (buckets: Buckets) (key: int) : int[] =
        buckets.Items[buckets.First[key] .. buckets.First[key + 1] - 1]

    /// Divides numbered groups by a small label, which may be -1, and numbers the parts from zero.
    let refined (groups: int[]) (labels: int[]) : int[] =
        let width = Array.max labels + 2
        let numbers, count = Array.create ((Array.max groups + 1) * width) -1, ref 0

        Vector.init groups.Length (fun i ->
            let key = groups[i] * width + labels[i] + 1

            if numbers[key] < 0 then
                numbers[key] <- count.Value
                count.Value <- count.Value + 1

            numbers[key])

    /// One stable pass over ten bits of the upper half of each item, given the count of each digit.
    let private radixPass (size: int) (next: int[]) (source: uint64[]) (target: uint64[]) (shift: int) =
        let mutable start = 0

        for digit in 0..1023 do
            let count = next[digit]
            next[digit] <- start
            start <- start + count

        for i in 0 .. size - 1 do
            let digit = int (source[i] >>> shift) &&& 1023
            target[next[digit]] <- source[i]
            next[digit] <- next[digit] + 1

    /// Fills `packed` with each row under the leading 30 bits of its time, in the order of those bits.
    let private sortCoarsely (times: float[]) (rows: int[]) (packed: uint64[]) =
        let mutable least = Double.MaxValue
        let mutable greatest = 0.0

        for row in rows do
            let time = times[row]

            if time < least && time > 0.0 then
                least <- time

            if time > greatest then
                greatest <- time

        use loan = new Scratch<uint64>(rows.Length)
        let keys, spare = Coarsening(least, greatest, 30), loan.Items
        let low, middle, high = Array.zeroCreate<int> 1024, Array.zeroCreate<int> 1024, Array.zeroCreate<int> 1024

        for i in 0 .. rows.Length - 1 do
            let key = int (keys.Key times[rows[i]])
            spare[i] <- (uint64 key <<< 32) ||| uint64 rows[i]
            low[key &&& 1023] <- low[key &&& 1023] + 1
            middle[(key >>> 10) &&& 1023] <- middle[(key >>> 10) &&& 1023] + 1
            high[key >>> 20] <- high[key >>> 20] + 1

        radixPass rows.Length low spare packed 32
        radixPass rows.Length middle packed spare 42
        radixPass rows.Length high spare packed 52

    /// The rows in order of their non-negative times, and those times.
    let byTime (times: float[]) (rows: int[]) : int[] * float[] =
        if rows.Length < 400 then
            let order, sorted = Array.copy rows, Vector.gather times rows
            Array.Sort(sorted, order)
            order, sorted
        else
            use loan = new Scratch<uint64>(rows.Length)
            let packed = loan.Items
            sortCoarsely times rows packed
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
