/// The publications that estimators and scenarios follow, as a report cites them.
module internal TwoStage.Engine.Sources

let wahedTsiatis: string =
    "Wahed AS, Tsiatis AA (2004). Optimal estimator for the survival distribution and related quantities for treatment policies in two-stage randomization designs in clinical trials. Biometrics 60."

let fengWahed: string =
    "Feng W, Wahed AS (2006). A review of inferential procedures for survival analysis in two-stage randomization designs."

let wahed: string =
    "Wahed AS (2013). Dynamic treatment regime, sequentially randomized designs, and semi-parametric theory. Lecture slides, University of Pittsburgh."

let laanHubbard: string =
    "Van der Laan MJ, Hubbard A (1999). Locally efficient estimation of the quality adjusted lifetime distribution with right-censored data and covariates. Biometrics 55."

let huangLovato: string =
    "Huang Y, Lovato L (2002). Tests for lifetime utility or cost via calibrating survival time. Statistica Sinica 12."
