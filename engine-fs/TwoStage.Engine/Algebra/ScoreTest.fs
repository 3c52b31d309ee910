namespace TwoStage.Engine

/// A group's estimate of something that lies between 0 and a known bound: a chance, or a time up to the horizon. Its
/// variance shrinks towards either end, and at an end none can be estimated, although the value is not known exactly.
type internal Bounded =
    {
        Bound: float
        /// The estimate over the bound.
        Share: float
        /// How many patients with a binary outcome would give an estimate as precise.
        Patients: float
        /// Whether it is a plain share of that many patients.
        IsCounted: bool
    }

    member bounded.IsAtEnd: bool = bounded.Share = 0.0 || bounded.Share = 1.0

/// The score test of `Offset` plus `Scale` times the difference of two shares (Miettinen and Nurminen 1985). Each group's
/// variance is taken at the value that is tested, so a group in which all succeed still has one.
type internal ScoreTest = { Group: Bounded; Versus: Bounded; Correlation: float; Scale: float; Offset: float }

module internal ScoreTest =
    /// None unless both are bounded alike. `correlation` is that of their estimates.
    let create (group: Bounded option) (versus: Bounded option) (correlation: float) : ScoreTest option =
        Option.map2
            (fun a b -> { Group = a; Versus = b; Correlation = correlation; Scale = a.Bound; Offset = 0.0 })
            group
            versus
        |> Option.filter (fun test -> test.Group.Bound = test.Versus.Bound && correlation < 1.0 - Tolerance.Negligible)

    /// Whether it compares counts among different patients, and so needs no other test beside it.
    let isCounted (test: ScoreTest) : bool =
        test.Group.IsCounted && test.Versus.IsCounted && test.Correlation = 0.0

    /// The likeliest first share among those that differ from the second by a given amount. It is the middle root of a cubic
    /// (Farrington and Manning 1990).
    let private likeliest (test: ScoreTest) (difference: float) =
        let first, second, odds = test.Group.Share, test.Versus.Share, test.Versus.Patients / test.Group.Patients
        let b = -(1.0 + odds + first + odds * second + difference * (odds + 2.0)) / (1.0 + odds)
        let c = (difference * (difference + 2.0 * first + odds + 1.0) + first + odds * second) / (1.0 + odds)
        let d = -first * difference * (1.0 + difference) / (1.0 + odds)
        let v, u = b * b * b / 27.0 - b * c / 6.0 + d / 2.0, sqrt (max 0.0 (b * b / 9.0 - c / 3.0))
        let angle = (System.Math.PI + acos (System.Math.Clamp(Vector.over v (u * u * u), -1.0, 1.0))) / 3.0
        System.Math.Clamp(2.0 * u * cos angle - b / 3.0, max 0.0 difference, min 1.0 (1.0 + difference))

    /// The observed difference of the shares less a tested one, and its standard error were that one true.
    let private departure (test: ScoreTest) (difference: float) =
        let tested = System.Math.Clamp(difference, -1.0, 1.0)
        let first, total = likeliest test tested, test.Group.Patients + test.Versus.Patients

        let error (share: float) (patients: float) =
            sqrt (max 0.0 (share * (1.0 - share)) / patients)

        let a, b = error first test.Group.Patients, error (first - tested) test.Versus.Patients

        test.Group.Share - test.Versus.Share - difference,
        sqrt ((a * a + b * b - 2.0 * test.Correlation * a * b) * total / (total - 1.0))

    /// The normal deviate of the estimate from a tested value.
    let deviate (tested: float) (test: ScoreTest) : float =
        let gap, error = departure test ((tested - test.Offset) / test.Scale)
        float (sign test.Scale) * gap / max error Tolerance.Rounding

    /// The values whose deviates are z and -z, or else the ends of the range.
    let limits (z: float) (test: ScoreTest) : float * float =
        let observed = test.Group.Share - test.Versus.Share

        let towards (side: float) =
            let excess (difference: float) =
                let gap, error = departure test difference
                abs gap - z * error

            // Both terms vanish at the estimate itself if both groups are at an end, so the search starts beside it.
            let start = observed + side * Tolerance.Negligible

            if abs start >= 1.0 then side
            elif excess start >= 0.0 then start
            else Roots.between excess start side

        let a, b = test.Offset + test.Scale * towards -1.0, test.Offset + test.Scale * towards 1.0
        min a b, max a b
