namespace TwoStage.Laws

open System
open FsCheck
open FsCheck.FSharp
open TwoStage.Engine

/// What a law says of one trial.
type internal Verdict =
    | Holds
    | Broken of evidence: string
    /// The trial is refused, or the estimator is not defined for it.
    | DoesNotApply

/// Something that an estimator may claim. The laws are in `Laws`.
[<Sealed>]
type Law internal (name: string, property: Estimator -> Property) =
    /// What the law says.
    member _.Name: string = name

    member internal _.For(estimator: Estimator) : Property = property estimator

    override _.ToString() : string = name

/// Checks laws.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Law =
    let internal forAll (cases: Arbitrary<'Case>) (judge: 'Case -> Verdict) : Property =
        Prop.forAll cases (fun case ->
            match judge case with
            | Holds -> Prop.ofTestable true
            | Broken evidence -> Prop.label evidence false
            | DoesNotApply -> false ==> true)

    /// A law as an FsCheck property, for any test runner.
    let property (estimator: Estimator) (law: Law) : Property = law.For estimator

    let internal run (seed: int) (trials: int) (property: Property) : Result<unit, string> =
        let outcome = ref (Error "The check did not run.")

        let runner =
            { new IRunner with
                member _.OnStartFixture(_: Type) = ()
                member _.OnArguments(_, _, _) = ()
                member _.OnShrink(_, _) = ()

                member _.OnFinished(name, result) =
                    outcome.Value <- if result.IsPassed then Ok() else Error(Runner.onFinishedToString name result) }

        Check.One(
            Config.Quick
                .WithMaxTest(trials)
                .WithMaxRejected(20 * trials)
                .WithReplay(uint64 (uint32 seed), 0x9E3779B97F4A7C15UL)
                .WithRunner
                runner,
            property
        )

        outcome.Value

    /// Checks a law on a number of generated trials. A failure gives the smallest trial found that breaks it.
    /// It is a failure too if the law applies to hardly any of the trials.
    let check (seed: int) (trials: int) (estimator: Estimator) (law: Law) : Result<unit, string> =
        run seed trials (law.For estimator)
        |> Result.mapError (fun report -> $"{estimator.Name} fails \"{law.Name}\". {report}")
