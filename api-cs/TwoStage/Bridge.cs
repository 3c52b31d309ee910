using System.Collections.ObjectModel;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace TwoStage;

/// <summary>Converts between the engine's F# types and those that C# callers expect.</summary>
internal static class Bridge
{
    public static FSharpOption<T>? Some<T>(T? value)
        where T : class => value is null ? null : FSharpOption<T>.Some(value);

    public static FSharpOption<T>? Some<T>(T? value)
        where T : struct => value is { } present ? FSharpOption<T>.Some(present) : null;

    /// <summary>The one gate through which numbers leave the engine, so that none is ever NaN or infinite.</summary>
    public static double? Number(FSharpOption<double>? value) =>
        value is not null && double.IsFinite(value.Value) ? value.Value + 0.0 : null;

    public static ReadOnlyCollection<TResult> List<T, TResult>(IEnumerable<T> items, Func<T, TResult> convert) =>
        Array.AsReadOnly(items.Select(convert).ToArray());

    public static T Unwrap<T>(FSharpResult<T, FSharpList<Engine.Fault>> result, Func<Fault, Fault>? locate = null) =>
        result.IsOk
            ? result.ResultValue
            : throw new TwoStageException(result.ErrorValue.Select(Fault.From).Select(locate ?? (fault => fault)));

    public static int Threads(int? asked) =>
        asked switch
        {
            null => Environment.ProcessorCount,
            >= 1 => asked.Value,
            _ => throw TwoStageException.ForSetting(
                "threads",
                Engine.Text.count(asked.Value),
                "at least one thread is needed."
            ),
        };

    public static Engine.Control Control(int? threads, IProgress<double>? progress, CancellationToken cancellation) =>
        new(Threads(threads), cancellation, fraction => progress?.Report(fraction));

    public static Engine.Scale Scale(IntervalScale scale) =>
        scale switch
        {
            IntervalScale.Plain => Engine.Scale.Plain,
            IntervalScale.Log => Engine.Scale.Log,
            IntervalScale.LogLog => Engine.Scale.LogLog,
            _ => throw new ArgumentOutOfRangeException(nameof(scale)),
        };

    public static double Level(double level) =>
        level is > 0 and < 1
            ? level
            : throw new ArgumentOutOfRangeException(
                nameof(level),
                level,
                "The confidence level must lie between 0 and 1, as in 0.95."
            );
}
