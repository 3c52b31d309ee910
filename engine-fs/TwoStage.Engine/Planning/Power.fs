namespace TwoStage.Engine.Planning

open TwoStage.Engine

/// Sizes a planned trial for the very analysis that will be run. One seed gives one result on any number of threads.
[<RequireQualifiedAccess>]
module Power =
    /// With fewer deaths than this in the typical trial, its statistic is noisy.
    [<Literal>]
    let private FewDeaths = 5000

    /// The sizing by the formula alone, at a size that is yet to be chosen.
    let private byFormula (question: Question) (plan: Plan) : Result<Sized, Fault list> =
        let ofCourses (courses: Courses) =
            let typical, asked = Enrolment.typical courses, question.Settings
            asked.Control.Cancellation.ThrowIfCancellationRequested()

            let sized (large: Trial) (objective: Objective) (formula: float -> float) =
                { Plan = courses
                  Objective = objective
                  Large = large
                  Formula = formula
                  FormulaSize = None
                  Size = 0
                  Attempts = []
                  Arms = Expected.arms courses typical
                  Warnings =
                    [ yield! PlanChecks.notes plan
                      yield! OptionUse.notes Objective.usage (Objective.given question)
                      yield! OptionUse.among large.Notes
                      for name in [ "seed"; "inference" ] do
                          if question.Replicates = 0 && List.contains name (Objective.given question) then
                              OptionUse.noEffect name "no trials are simulated"
                      if asked.LowerIsBetter.IsSome && not question.Aim.IsBest then
                          OptionUse.noEffect "best" "the test of this aim is two-sided"
                      if objective.Test.IsLogRank && (asked.Times.IsSome || asked.Horizon.IsSome) then
                          Note.create
                              "option-unused"
                              "The log-rank test compares the whole curves, so the times and the horizon only choose the true values that are shown. To size for one of those, choose the test of survival or restricted-mean."
                      if courses.IsTimed && Vector.count typical.Died.Length (Array.get typical.Died) < FewDeaths then
                          Note.create
                              "rare-events"
                              "Events are so rare that the formula's figures may be out by several percent. Rely on the simulated power, or allow for that."
                      if objective.Test.IsLogRank && asked.Estimators.Length > 0 then
                          Note.create
                              "option-unused"
                              "The log-rank test uses no estimator. To size an analysis by this one, choose the test of survival or restricted-mean." ] }

            Intake.trial asked.Control.Threads question.Design (Enrolment.records courses typical)
            |> Result.bind (fun large ->
                Objective.settle courses question large
                |> Result.bind (fun objective ->
                    LargeSample.power objective typical.Course.Length large |> Result.map (sized large objective)))

        Courses.ofPlan plan
        |> Result.bind (fun courses ->
            Fault.unless (Objective.earlyFaults courses question) (fun () -> ofCourses courses))

    /// The trials of one size, whose progress runs from one fraction of the whole to another.
    let private attempt (question: Question) (sized: Sized) (before: float, after: float) (size: int) =
        let control = question.Settings.Control
        let progress = System.Action<float>(fun share -> control.Progress.Invoke(before + share * (after - before)))
        SizeSearch.attempt sized.Plan question sized.Objective { control with Progress = progress } size

    let private finish (question: Question) (size: int) (simulate: unit -> Attempt list) (sized: Sized) =
        let tooLarge = size > SizeSearch.LargestSimulated
        let attempts = if question.Replicates = 0 || tooLarge then [] else simulate ()
        let size = attempts |> List.tryHead |> Option.fold (fun _ found -> found.Size) size

        let notes =
            [ if tooLarge then
                  Note.create
                      "not-simulated"
                      $"No trial of over {SizeSearch.LargestSimulated} patients is simulated, so the figures are the formula's, and are less exact for so small a difference."
              elif attempts.IsEmpty then
                  Note.create
                      "not-simulated"
                      "No trial was simulated, so the figures are the formula's alone. A small trial has less power than it says."
              elif 100 * attempts.Head.Failures > attempts.Head.Trials then
                  let share = Text.brief (round (100.0 * float attempts.Head.Failures / float attempts.Head.Trials))

                  Note.create
                      "failures"
                      $"{share}%% of the simulated trials gave no answer, because a path had one patient or none, or follow-up fell short. They count as missing the aim." ]

        { sized with
            Size = size
            Attempts = attempts
            Warnings = sized.Warnings @ Expected.notes sized.Plan size sized.Arms @ notes }

    /// The power of a trial of a given size.
    let atSize (patients: int) (question: Question) (plan: Plan) : Result<PowerResult, Fault list> =
        Fault.unless (Recipe.sizeFaults patients) (fun () -> byFormula question plan)
        |> Result.map (fun sized ->
            finish question patients (fun () -> [ attempt question sized (0.0, 1.0) patients ]) sized
            |> PowerResult)

    let private search (power: float) (question: Question) (sized: Sized) =
        let needed = LargeSample.reaching power sized.Formula

        if needed > 20_000_000.0 then
            Error
                [ Fault.setting
                      "aim"
                      ""
                      $"this test can hardly tell {Text.all sized.Objective.Groups} apart: it needs over 20000000 patients. Check the plan or, if the curves cross, choose another test." ]
        else
            let start = max (2 * sized.Objective.Groups.Length) (int (ceil needed))

            // How many sizes will be tried is not known, so each takes a share of the progress that is left.
            let simulate () =
                let reached (count: int) = 0.99 * (1.0 - pown 0.65 count)

                let tried =
                    SizeSearch.run power sized.Formula start (fun count ->
                        attempt question sized (reached count, reached (count + 1)))

                question.Settings.Control.Progress.Invoke 1.0
                tried

            match finish question start simulate { sized with FormulaSize = Some needed } with
            | { Attempts = last :: _ } when last.Power < power ->
                Error
                    [ Fault.setting
                          "power"
                          (Text.exact power)
                          $"the formula asks for {start} patients, but even {last.Size} reach only {Text.brief last.Power}, and {last.Failures} of {last.Trials} such trials give no answer. Choose an earlier time, or offer fewer options." ]
            | found -> Ok(PowerResult found)

    /// The size at which a trial has a given power: first by large-sample theory, then by simulating its analysis.
    let sampleSize (power: float) (question: Question) (plan: Plan) : Result<PowerResult, Fault list> =
        Fault.unless
            [ if not (power > 1.0 - question.Settings.Level && power <= 0.999) && question.Settings.Level > 0.0 then
                  Fault.setting
                      "power"
                      (Text.exact power)
                      "the power must be above the test's own size and at most 0.999, as in 0.8." ]
            (fun () -> byFormula question plan |> Result.bind (search power question))
