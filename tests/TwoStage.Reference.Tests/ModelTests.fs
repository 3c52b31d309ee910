/// Working models against R/models.R.
module TwoStage.Reference.Tests.ModelTests

open Xunit
open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

let private answers = load "models"
let private column (name: string) = numbers (answers?data.GetProperty name)
let private weights = column "weight"
let private predictors = [| column "a"; column "b" |]
let private design = Array.append [| Array.create weights.Length 1.0 |] predictors

[<Fact>]
let ``least squares matches lm, and its held-out predictions match refits`` () =
    let fit = LeastSquares.fit design (column "y") weights
    Agree.all "lm" Agree.Rounding (numbers answers?linear) fit.Fitted
    Agree.all "lm without each row" Agree.Rounding (numbers answers?heldOut) fit.HeldOut

[<Fact>]
let ``logistic regression matches glm`` () =
    let fit = Logistic.fit design (column "binary") weights
    Assert.True fit.Converged
    Agree.all "glm" Agree.Rounding (numbers answers?logistic) fit.Coefficients

[<Fact>]
let ``separated outcomes have no maximum likelihood fit`` () =
    Assert.False (Logistic.fit design (column "separated") weights).Converged

/// The engine stops at a step of 1e-6, and its steps shrink only linearly.
[<Theory; InlineData "binary"; InlineData "separated">]
let ``Firth's fit maximizes the penalized likelihood`` (response: string) =
    let fit = Logistic.firth design (column response) weights
    Agree.all $"Firth, {response}" 1e-6 (numbers (answers?firth.GetProperty response)) fit.Coefficients

[<Theory; InlineData("one", 1, 0.3); InlineData("two", 2, 0.75)>]
let ``local linear regression matches loess`` (name: string, width: int, span: float) =
    let fit = Loess.fit span (Array.take width predictors) (column "y") weights
    Agree.all $"loess, {name}" Agree.Rounding (numbers (answers?loess.GetProperty name)) fit.Fitted

/// Both maximize one restricted likelihood, but the engine stops when the degrees of freedom move by under 1e-3.
/// The tolerance is in mgcv's standard errors.
[<Fact>]
let ``additive splines match gam`` () =
    let gam, fit = answers?additive?y, Additive.linear predictors (column "y") weights
    Agree.scaled "gam" 1e-3 (numbers gam?``se.fit``) (numbers gam?fit) fit.Fitted

/// The engine's inner fits stop at a step of 1e-2, and its updates when the degrees of freedom move by under 1e-3.
[<Fact>]
let ``one spline with a logit link matches gam at the Fellner-Schall fixed point`` () =
    let gam, fit = answers?additive?fixedPoint, Additive.logit [| column "a" |] (column "binary") weights
    Agree.scaled "binomial gam" 1e-2 (numbers gam?``se.fit``) (numbers gam?fit) fit.Value.Fitted

/// The update ignores how the working weights move with the smoothing, which mgcv's REML allows for.
/// The two therefore choose different smoothness, and agree only within the fit's own standard error.
[<Fact>]
let ``additive splines with a logit link lie within a standard error of REML`` () =
    let gam, fit = answers?additive?binary, Additive.logit predictors (column "binary") weights
    Agree.scaled "binomial gam by REML" 1.0 (numbers gam?``se.fit``) (numbers gam?fit) fit.Value.Fitted
