namespace TwoStage.Engine

/// A stretch of one patient's follow-up, from entry or from a gate, and what is known during it.
[<Sealed>]
type Spell internal (regime: Regime, index: int) =
    let spells, gates = regime.ToHorizon.Spells, regime.Data.Gates
    let gate = regime.Arm.Paths.Gate[spells.Path[index]]

    /// The patient's position in the regime's arrays.
    member _.Patient: int = spells.Patient[index]

    /// When the spell starts.
    member _.Start: float = spells.Start[index]

    /// The gate that opens the spell; none for the spell from entry.
    member _.Gate: string option = if gate < 0 then None else Some gates[gate].Name

    /// A covariate's latest value, from entry or from a gate passed so far; none if it is not known yet.
    member spell.Covariate(name: string) : float option =
        let row, named = regime.Arm.Rows[spell.Patient], Array.tryFind (fun (p: Predictor) -> p.Name = name)

        let passed = gates[..gate] |> Array.filter (fun column -> column.Choice[row] >= 0) |> Array.rev

        match passed |> Array.tryPick (_.Covariates >> named) |> Option.orElse (named regime.Data.Covariates) with
        | Some found -> Some found.Values[row]
        | None when gates |> Array.exists (_.Covariates >> named >> Option.isSome) -> None
        | None ->
            invalidArg
                (nameof name)
                $"The trial has no covariate '{name}'. It has: {Text.list regime.Trial.Covariates}."

/// Lists spells.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Spell =
    /// The arm's spells up to the horizon, patient by patient and then in order of time.
    let all (regime: Regime) : Spell[] =
        Array.init regime.ToHorizon.Spells.Count (fun j -> Spell(regime, j))
