namespace TwoStage.Engine

/// The part of any estimate that a set of estimates of zero can explain.
[<Sealed>]
type Projection internal (zeros: Estimate[]) =
    let cohort = Estimate.Span zeros
    let basis = Basis(cohort.Size, zeros |> Array.map (Estimate.influenceOver cohort))

    /// The number of linearly independent columns.
    member _.Rank: int = basis.Rank

    /// The coefficients gamma that give estimate - gamma'zeros its least variance.
    member _.Coefficients(estimate: Estimate) : float[] =
        let whole = Estimate.Span(Array.append zeros [| estimate |])
        let influence = Estimate.influenceOver whole estimate

        basis.Coefficients(
            if cohort.Size = 0 then [||] else Array.sub influence (cohort.Start - whole.Start) cohort.Size
        )

    /// The estimate less its projection: the same target, with no more variance.
    member projection.Remove(estimate: Estimate) : Estimate =
        let parts = Array.map2 (fun gamma zero -> -gamma, zero) (projection.Coefficients estimate) zeros
        Estimate.linear ((1.0, estimate) :: List.ofArray parts)

/// Makes projections.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Projection =
    /// Factors the columns, each an estimate whose true value is known to be zero.
    let onto (zeros: Estimate list) : Projection = Projection(Array.ofList zeros)
