/// Every tolerance of the engine. All are relative, so that no result depends on a unit.
module internal TwoStage.Engine.Tolerance

/// Times this close are one time.
[<Literal>]
let SameTime = 1e-10

/// The rounding error of one sum whose terms cancel exactly, as a share of their size.
[<Literal>]
let Rounding = 1e-13

/// The rounding error of many steps of arithmetic. A smaller value or standard error is taken as zero.
[<Literal>]
let Negligible = 1e-9

/// A column is collinear when the others leave less than this share of its sum of squares.
[<Literal>]
let Collinear = 1e-10

/// The last Newton step of a fit whose coefficients are reported, or enter a weight.
[<Literal>]
let TightFit = 1e-9

/// The last step of a fit that converges slowly, or whose next step would be lost in rounding.
[<Literal>]
let ModerateFit = 1e-6

/// The last step of a working model's fit, which affects precision only.
[<Literal>]
let LooseFit = 1e-3
