namespace TwoStage.IO;

/// <summary>Decides which rows are read. It may be asked about several rows at once.</summary>
internal interface IRowFilter
{
    Column Column { get; }

    bool Keeps(RowSource source);

    /// <summary>What was found wrong once every row has been seen.</summary>
    IEnumerable<Fault> Unmatched();

    IEnumerable<Warning> Warnings();
}

/// <summary>Turns the user's conditions into filters.</summary>
internal static class RowFilters
{
    /// <summary>A column that is not there is left among the header's faults, and the filters must then not be used.</summary>
    public static IRowFilter[] Of(Header header, ReadOptions options)
    {
        if (
            options.Where.FirstOrDefault(pair =>
                pair.Key is [.., '!' or '<' or '>' or '~' or '^'] || pair.Value is ['=', ..]
            ) is
            { Key: not null } compared
        )
        {
            throw TwoStageException.ForSetting(
                "where",
                $"{compared.Key}={compared.Value}",
                "this comparison is not understood. Use =, !=, <, <=, > or >=."
            );
        }

        Column Named(string name) => header.Find("where", name, "", ColumnKind.Label, required: true)!;
        return
        [
            .. options
                .Where.GroupBy(pair => Spelling.Key(pair.Key))
                .Select(group => new RowFilter(Named(group.First().Key), [.. group.Select(pair => pair.Value)])),
            .. options.Conditions.Select<RowCondition, IRowFilter>(condition =>
                condition.Relation == Relation.NotEqual
                    ? new RowFilter(Named(condition.Column), [condition.Value], excluded: true)
                    : new RangeFilter(Named(condition.Column), condition, options)
            ),
        ];
    }
}
