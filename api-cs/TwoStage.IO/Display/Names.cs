using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>The names that the user gave for a trial's codes. A code without one is shown as it is.</summary>
internal sealed class Names
{
    private readonly Trial trial;
    private readonly Dictionary<string, (string Typed, string Name)> given = [];
    private readonly Dictionary<string, string> groups = [];
    private readonly HashSet<string> used = [];

    public Names(Trial trial, IReadOnlyDictionary<string, string>? labels)
    {
        this.trial = trial;
        foreach (var (code, name) in labels ?? new Dictionary<string, string>())
        {
            given[Spelling.Label(code)] = (code, name);
        }

        foreach (var (label, steps) in given.Count == 0 ? [] : trial.Regimes.Zip(trial.Steps))
        {
            var spelled = string.Join(
                ", then ",
                steps.GroupBy(step => step.Stage).Select(stage => string.Join(" or ", stage.Select(Step)))
            );
            groups[label] = (steps.Length > 1 ? Given(label) : null) ?? spelled;
        }
    }

    public bool AreGiven => given.Count > 0;

    /// <summary>A regime or other group, or two of them with "vs" between.</summary>
    public string this[string label] =>
        groups.GetValueOrDefault(label)
        ?? (label.Split(" vs ") is [var group, var versus] ? Pair(group, versus) : label);

    public string Pair(string group, string versus) => $"{this[group]} vs {this[versus]}";

    /// <summary>A group within a sentence, where a name of several clauses needs quotation marks.</summary>
    public string Quoted(string label) => this[label] is var name && name.Contains(',') ? $"“{name}”" : name;

    public string And(IEnumerable<string> labels) => Format.And([.. labels.Select(Quoted)]);

    public string Treatment(int stage, string code) =>
        Given($"{(stage > 1 ? $"stage{stage}" : trial.ComparesSecondTreatments ? "stage2" : "arm")}:{code}")
        ?? Given(code)
        ?? code;

    /// <summary>A value of some other column. A bare number names only treatments, since 0 and 1 mean something else in every column.</summary>
    public string Level(string column, string code) =>
        Given($"{column}:{code}") ?? (Numbers.Fraction(code) is null ? Given(code) : null) ?? code;

    public string Column(string header) => Given(header) ?? header;

    /// <summary>The name of a measured outcome, if one was given.</summary>
    public string? Outcome => trial.Provenance.OutcomeName is { } header ? Given(header) : null;

    public string Node(DesignNode node) =>
        node.Stage is { } stage ? Treatment(stage, node.Label)
        : trial.Stages == 1 ? History(node.Label.Split(", "))
        : node.Label.Split("randomization, ", 2) is [var ordinal, var own]
            ? $"{ordinal}randomization, {Level("tailoring", own)}"
        : node.Label.Split("stratum ", 2) is ["", var level]
            ? "stratum " + Level(trial.Provenance.ProbabilityStratumName ?? "stratum", level)
        : Level("tailoring", node.Label);

    /// <summary>A message with names in place of the codes of any regimes, and of the groups and subgroups that it opens with.</summary>
    public string Within(string message) =>
        groups
            .Keys.Where(label => label.Contains('/'))
            .OrderByDescending(label => label.Length)
            .Aggregate(
                AreGiven && message.Split(": ", 2) is [var subjects, var rest]
                    ? $"{string.Join(", ", subjects.Split(", ").Select(Subject))}: {rest}"
                    : message,
                (text, label) => Regex.Replace(text, $@"(?<![\w/=]){Regex.Escape(label)}(?![\w/=])", _ => Quoted(label))
            );

    /// <param name="subgroups">The levels of the subgroups, which the trial does not list.</param>
    public IEnumerable<Warning> Warnings(IEnumerable<string> subgroups)
    {
        if (!AreGiven)
        {
            yield break;
        }

        static IEnumerable<DesignNode> All(DesignNode node) => node.Children.SelectMany(All).Prepend(node);
        var nodes = trial.Design.SelectMany(All).ToList();
        List<string> shown =
        [
            .. nodes.Select(Node),
            Outcome ?? "",
            .. trial.Utilities.Select(state => Level("state", state.State)),
            .. subgroups.Select(level => Level(trial.Provenance.SubgroupName ?? "subgroup", level)),
        ];
        shown.AddRange(
            used.Count < given.Count
                ? trial.Baseline.SelectMany(row =>
                    new[] { Column(row.Characteristic), Level(row.Characteristic, row.Level ?? "") }
                )
                : []
        );
        foreach (var (typed, _) in given.Where(label => !used.Contains(label.Key)).Select(label => label.Value))
        {
            yield return new(
                "label-unused",
                $"Nothing in this result has the code '{typed}', so its label is not shown. The groups are {Format.And(trial.Regimes)}."
            );
        }

        foreach (
            var code in nodes
                .Where(node =>
                    node.Stage is not null
                    && Numbers.Fraction(node.Label) is not null
                    && Given(node.Label) == Node(node)
                )
                .GroupBy(node => node.Label, node => node.Stage)
                .Where(stages => stages.Distinct().Count() > 1)
        )
        {
            yield return new(
                "label-ambiguous",
                $"The code {code.Key} is a treatment in more than one stage, and is shown as '{Given(code.Key)}' in each. If they differ, label arm:{code.Key} and stage2:{code.Key} apart."
            );
        }
    }

    /// <summary>As in "1 vs 0 in subgroup '2'". Regimes of several stages are left for <see cref="Within"/>.</summary>
    private string Subject(string text) =>
        text.Split("subgroup '", 2) is [var before, [.. var level, '\'']]
            ? $"{(before.EndsWith(" in ", StringComparison.Ordinal) ? Subject(before[..^4]) + " in " : before)}subgroup '{Level(trial.Provenance.SubgroupName ?? "subgroup", level)}'"
        : text.Split(" vs ").All(label => groups.ContainsKey(label) && !label.Contains('/')) ? this[text]
        : text;

    /// <summary>Where one randomization is compared, a missing outcome is weighted for among those with the same other treatments.</summary>
    private string History(string[] parts)
    {
        const string Later = "then had ";
        int StageOf(int k) =>
            (trial.ComparesSecondTreatments ? 3 : 2)
            + parts[..k].Count(part => part.StartsWith(Later, StringComparison.Ordinal));
        return string.Join(
            ", ",
            parts.Select(
                (part, k) =>
                    part.Split(Later, 2) is ["", var code] ? Later + Treatment(StageOf(k), code)
                    : part.Split("arm ", 2) is ["", var arm] ? $"first had {Given($"arm:{arm}") ?? Given(arm) ?? arm}"
                    : Level("tailoring", part)
            )
        );
    }

    private string Step((int Stage, string? Class, string Treatment) step) =>
        Treatment(step.Stage, step.Treatment)
        + (step.Class is { } patients ? $" for {Level("tailoring", patients)}" : "");

    private string? Given(string code)
    {
        lock (used)
        {
            var key = Spelling.Label(code);
            _ = given.ContainsKey(key) && used.Add(key);
            return given.GetValueOrDefault(key).Name;
        }
    }
}
