namespace TwoStage.IO;

/// <summary>How a cell is compared with a value. The orderings are for numbers and ISO dates, and a missing cell meets none of them.</summary>
public enum Relation
{
    /// <summary>The cell is anything else, or missing.</summary>
    NotEqual,

    /// <summary>The cell is less.</summary>
    Less,

    /// <summary>The cell is no greater.</summary>
    AtMost,

    /// <summary>The cell is greater.</summary>
    Greater,

    /// <summary>The cell is no less.</summary>
    AtLeast,
}

/// <summary>A condition that a row must meet to be read, such as an age of at least 65.</summary>
/// <param name="Column">The column's header.</param>
/// <param name="Relation">How its cell is compared.</param>
/// <param name="Value">A label, a number with a point for its decimals, or a date such as 2020-12-21.</param>
public sealed record RowCondition(string Column, Relation Relation, string Value)
{
    /// <summary>The condition as it is typed, such as <c>age &gt;= 65</c>.</summary>
    public override string ToString() =>
        $"{Column} {Relation switch { Relation.NotEqual => "!=", Relation.Less => "<", Relation.AtMost => "<=", Relation.Greater => ">", _ => ">=" }} {Value}";
}
