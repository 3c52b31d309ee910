/// The publications that estimators and scenarios follow, as a report cites them.
module internal TwoStage.Engine.Sources

let bangTsiatis: string =
    "Bang H, Tsiatis AA (2000). Estimating medical costs with censored data. Biometrika 87, 329-343."

let fengWahed: string =
    "Feng W, Wahed AS (2006). A review of inferential procedures for survival analysis in two-stage randomization designs."

let guoTsiatis: string =
    "Guo X, Tsiatis AA (2005). A weighted risk set estimator for survival distributions in two-stage randomization designs with censored survival data. International Journal of Biostatistics 1, 1-15."

let huangLovato: string =
    "Huang Y, Lovato L (2002). Tests for lifetime utility or cost via calibrating survival time. Statistica Sinica 12."

let laanHubbard: string =
    "Van der Laan MJ, Hubbard A (1999). Locally efficient estimation of the quality adjusted lifetime distribution with right-censored data and covariates. Biometrics 55, 530-536."

let lunceford: string =
    "Lunceford JK, Davidian M, Tsiatis AA (2002). Estimation of survival distributions of treatment policies in two-stage randomization designs in clinical trials. Biometrics 58, 48-57."

let miyaharaWahed: string =
    "Miyahara S, Wahed AS (2010). Weighted Kaplan-Meier estimators for two-stage treatment regimes. Statistics in Medicine 29, 2581-2591."

let nahumShani: string =
    "Nahum-Shani I, Qian M, Almirall D, et al. (2012). Experimental design and primary data analysis methods for comparing adaptive interventions. Psychological Methods 17, 457-477."

let robins: string =
    "Robins JM, Rotnitzky A, Zhao LP (1994). Estimation of regression coefficients when some regressors are not always observed. Journal of the American Statistical Association 89, 846-866."

let wahedTsiatis: string =
    "Wahed AS, Tsiatis AA (2004). Optimal estimator for the survival distribution and related quantities for treatment policies in two-stage randomization designs in clinical trials. Biometrics 60, 124-133."

let wahedTsiatisCensored: string =
    "Wahed AS, Tsiatis AA (2006). Semiparametric efficient estimation of survival distributions in two-stage randomization designs in clinical trials with censored data. Biometrika 93, 163-177."

let zhaoTian: string =
    "Zhao H, Tian L (2001). On estimating medical cost and incremental cost-effectiveness ratios with censored data. Biometrics 57, 1002-1008."

let zhaoTsiatis: string =
    "Zhao H, Tsiatis AA (1997). A consistent estimator for the distribution of quality adjusted survival time. Biometrika 84, 339-348."
