namespace TwoStage;

/// <summary>A caution about a result, or the reason that one is absent.</summary>
public sealed record Warning
{
    internal Warning(string code, string message) => (Code, Message) = (code, message);

    /// <summary>A stable name for the kind of warning, such as <c>beyond-follow-up</c>.</summary>
    public string Code { get; }

    /// <summary>What happened, what follows from it, and what to do.</summary>
    public string Message { get; }

    internal static Warning From(Engine.Note note) => new(note.Code, note.Message);

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
