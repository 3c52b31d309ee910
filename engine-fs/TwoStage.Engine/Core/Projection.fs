namespace TwoStage.Engine

/// Least squares without intercept on fixed columns, factored once for any number of responses.
/// Columns are scaled to unit length and collinear directions left out, so neither scale nor rank matters.
[<Sealed>]
type internal Basis(length: int, columns: float[][]) =
    let products = columns |> Array.map (fun a -> columns |> Array.map (Vector.dot a))
    let scales = products |> Array.mapi (fun k row -> Vector.over 1.0 (sqrt row[k]))

    /// Combinations of the columns that are orthonormal and span them.
    let directions =
        products
        |> Array.mapi (fun j row -> row |> Array.mapi (fun k product -> product * scales[j] * scales[k]))
        |> Spectrum.axes
        |> Array.map (fun (value, axis) -> axis |> Array.mapi (fun k weight -> weight * scales[k] / sqrt value))

    let leverage =
        lazy
            (let total = Array.zeroCreate<float> length

             for direction in directions do
                 let unit = Vector.combine length columns direction

                 for i in 0 .. length - 1 do
                     total[i] <- total[i] + unit[i] * unit[i]

             total)

    member _.Rank: int = directions.Length

    member _.Coefficients(response: float[]) : float[] =
        let moments = columns |> Array.map (Vector.dot response)
        Vector.combine columns.Length directions (directions |> Array.map (Vector.dot moments))

    member basis.Residual(response: float[]) : float[] =
        let residual = Array.copy response
        basis.Coefficients response |> Array.iteri (fun k gamma -> Vector.addScaled residual -gamma columns[k])
        residual

    /// What each residual would be had its own patient been left out of the fit, with leverage capped at 1/2.
    member _.HeldOut(residual: float[]) : float[] =
        let leverage = leverage.Value
        Vector.init length (fun i -> residual[i] / (1.0 - (if leverage[i] < 0.5 then leverage[i] else 0.5)))

/// The part of any estimate that a set of estimates of zero can explain.
[<Sealed>]
type Projection internal (zeros: Estimate[]) =
    let cohort = Estimate.Span zeros
    let basis = Basis(cohort.Size, zeros |> Array.map (Estimate.termsOver cohort))

    /// The number of linearly independent columns.
    member _.Rank: int = basis.Rank

    /// The coefficients gamma that give estimate - gamma'zeros its least variance.
    member _.Coefficients(estimate: Estimate) : float[] =
        let whole = Estimate.Span(Array.append zeros [| estimate |])
        let terms = Estimate.termsOver whole estimate
        basis.Coefficients(if cohort.Size = 0 then [||] else Array.sub terms (cohort.Start - whole.Start) cohort.Size)

    /// The estimate less its projection: the same target, with no more variance.
    member projection.Remove(estimate: Estimate) : Estimate =
        let parts = Array.map2 (fun gamma zero -> -gamma, zero) (projection.Coefficients estimate) zeros
        Estimate.linear ((1.0, estimate) :: List.ofArray parts)

/// Makes projections.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Projection =
    /// Factors the columns, each an estimate whose true value is known to be zero.
    let onto (zeros: Estimate list) : Projection = Projection(Array.ofList zeros)
