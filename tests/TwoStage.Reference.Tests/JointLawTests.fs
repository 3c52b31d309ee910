/// Max-|z| p-values against the draws of R/largest.R.
module TwoStage.Reference.Tests.JointLawTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

/// The tolerance is four standard errors, counting both R's draws and the engine's directions.
[<Fact>]
let ``the chance that the largest exceeds a value matches a simulation`` () =
    for family in items (load "largest") do
        let loadings, z = matrix family?loadings, numbers family?z
        let law = JointLaw(loadings, family?twoSided.GetBoolean())
        Agree.scaled (text family?name) 4.0 (numbers family?error) (numbers family?chance) (Array.map law.Exceeds z)
