/// Normal equations, solved in column order so that a collinear column can be named and left out.
/// They are small and solved once for each risk set or neighbourhood, so they work in place on plain arrays.
module internal TwoStage.Engine.Cholesky

/// Overwrites the lower triangle with its factor. A column that earlier ones explain gets a zero pivot.
let factorInPlace (matrix: float[][]) : unit =
    for j in 0 .. matrix.Length - 1 do
        let row = matrix[j]
        let scale = row[j]

        for k in 0..j do
            let other = matrix[k]
            let mutable rest = row[k]

            for m in 0 .. k - 1 do
                rest <- rest - row[m] * other[m]

            row[k] <-
                if k < j then Vector.over rest other[k]
                elif rest > Tolerance.Collinear * scale && scale > 0.0 then sqrt rest
                else 0.0

let factor (matrix: float[][]) : float[][] =
    let copy = Array.map Array.copy matrix
    factorInPlace copy
    copy

let isFullRank (factor: float[][]) : bool =
    Vector.count factor.Length (fun k -> factor[k][k] = 0.0) = 0

/// Overwrites a right-hand side with its solution. Columns that were left out get zero.
let solveInPlace (factor: float[][]) (x: float[]) : unit =
    for j in 0 .. x.Length - 1 do
        let row = factor[j]
        let mutable rest = x[j]

        for k in 0 .. j - 1 do
            rest <- rest - row[k] * x[k]

        x[j] <- Vector.over rest row[j]

    for j in x.Length - 1 .. -1 .. 0 do
        let mutable rest = x[j]

        for k in j + 1 .. x.Length - 1 do
            rest <- rest - factor[k][j] * x[k]

        x[j] <- Vector.over rest (factor[j][j])

let solve (factor: float[][]) (right: float[]) : float[] =
    let x = Array.copy right
    solveInPlace factor x
    x

let inverse (factor: float[][]) : float[][] =
    Array.init factor.Length (fun j -> solve factor (Array.init factor.Length (fun k -> if j = k then 1.0 else 0.0)))

/// x' A^-1 x for each row x of the columns, a block of rows at a time so that they stay in the cache.
let quadraticForms (factor: float[][]) (columns: float[][]) : float[] =
    let length = columns[0].Length

    let solved, total =
        columns |> Array.map (fun _ -> Array.zeroCreate<float>(min length 1024)), Array.zeroCreate<float> length

    for start in 0..1024 .. length - 1 do
        let size = min 1024 (length - start)

        for j in 0 .. columns.Length - 1 do
            let column, scale = solved[j], Vector.over 1.0 (factor[j][j])
            System.Array.Copy(columns[j], start, column, 0, size)

            for k in 0 .. j - 1 do
                Vector.addScaledFrom column -(factor[j][k]) solved[k] 0 size

            for i in 0 .. size - 1 do
                column[i] <- column[i] * scale
                total[start + i] <- total[start + i] + column[i] * column[i]

    total
