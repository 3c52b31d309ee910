namespace TwoStage.Engine

/// The settings that one kind of work can use. It refuses any other, so a new setting is never ignored by oversight.
type internal OptionUse =
    {
        /// The work, as in "a study".
        Work: string
        Takes: string list
        /// Those that a release accepted although they change nothing. They stay accepted, with a warning.
        Tolerates: string list
    }

module internal OptionUse =
    let noEffect (name: string) (why: string) : Note =
        Note.create "option-unused" $"Leave out the option `{name}`, which has no effect: {why}."

    /// Those of a trial's warnings that are about its options, for work that simulates the trial.
    let among (notes: Note list) : Note list =
        notes |> List.filter (fun note -> note.Code = "option-unused")

    /// `given` names the settings that differ from their defaults.
    let faults (usage: OptionUse) (given: string list) : Fault list =
        [ for name in given |> List.except (usage.Takes @ usage.Tolerates) ->
              Fault.setting name "" $"{usage.Work} does not take this. Leave it out." ]

    let notes (usage: OptionUse) (given: string list) : Note list =
        [ for name in given do
              if List.contains name usage.Tolerates then
                  noEffect name $"{usage.Work} does not use it" ]
