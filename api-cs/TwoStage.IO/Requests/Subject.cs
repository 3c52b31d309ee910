namespace TwoStage.IO;

/// <summary>What a command is run on: a path, the name of a scenario, or a dash where the tool has a standard input.</summary>
internal sealed record Subject(string Name, Func<Stream>? StandardInput = null)
{
    public T Read<T>(Func<Stream, string, T> read)
    {
        if (Name == "-" && StandardInput is not null)
        {
            return read(StandardInput(), "standard input");
        }

        using var stream = InputFile.Open(Name);
        return read(stream, Name);
    }

    public Scenario Scenario(IEnumerable<string> settings) =>
        PlanRequests.ScenarioOf(Name, () => Read(PlanFile.ReadStream), settings);
}
