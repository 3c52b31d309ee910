/// Builds a simulated trial under a design, named in the words of R/weights.R.
module internal TwoStage.Reference.Tests.Trials

open TwoStage.Engine
open TwoStage.Reference.Tests.Fixture

let orFail (result: Result<'T, 'Reason>) : 'T =
    result |> Result.defaultWith (fun reason -> failwith $"%A{reason}")

let private labels column =
    items column |> Array.map text |> Labels.ofTexts

let private read (name: string) =
    let words = name.Split ' '
    let has word = Array.contains word words
    let data = load $"trial-{words[0]}"
    let time = numbers data?time

    let firstStage =
        { Records.empty with
            Arm = Some(labels data?arm)
            Time = Some time
            Died = Some(numbers data?died |> Array.map ((=) 1.0))
            Covariates = [| Covariate.Numeric("age", numbers data?age); Covariate.Numeric("sex", numbers data?sex) |] }

    let treatments = labels data?stage2

    let bothStages =
        { firstStage with
            Response = Some(numbers data?response)
            ResponseTime = Some(numbers data?responseTime)
            Consent = Some(numbers data?consent) }
        |> Records.add (Column.treatment 2) (CodedLabels treatments)
        |> Records.add (Column.treatmentTime 2) (numbers data?stage2Time)
        |> Records.add (Column.covariateAt 2 "marker") (numbers data?marker)

    let known = treatments.Names |> Array.map (fun option -> if option.EndsWith '1' then 0.6 else 0.4)

    let design =
        { Design.standard with
            Allocation =
                if has "known" then Allocation.Given(Array.zip treatments.Names known) else Allocation.Estimated
            Consent =
                if has "logistic-consent" then ConsentModel.Logistic
                elif has "constant-consent" then ConsentModel.Constant
                else ConsentModel.Ignored
            Calibrated = false
            Censoring = if has "cox-censoring" then CensoringBy.Covariates else CensoringBy.Arm
            Propensity = has "propensity" }

    data, design, (if has "one-stage" then firstStage else bothStages)

let lifetime (name: string) : Trial =
    let _, design, records = read name
    Intake.trial 1 design records |> orFail

let qualityAdjusted (name: string) : Trial =
    let data, design, records = read name

    records
    |> Records.add Column.toxicityTime (numbers data?toxicity)
    |> Records.add Column.progressionTime (numbers data?progression)
    |> Trial.ofRecords (
        design
        |> Design.withOutcome OutcomeKind.quality
        |> Design.withUtilities [ "TOX", 0.5; "TWiST", 1.0; "REL", 0.25 ]
    )
    |> orFail
