using System.Collections.ObjectModel;
using System.Globalization;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace TwoStage;

/// <summary>Converts between the engine's F# types and those that C# callers expect.</summary>
internal static class Bridge
{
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
            _ => throw TwoStageException.ForSetting("threads", Exact(asked.Value), "at least one thread is needed."),
        };

    /// <summary>Every digit of a number, the same in every culture.</summary>
    public static string Exact(double value) =>
        double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);

    public static IEnumerable<Tuple<string, double>> Pairs(IEnumerable<KeyValuePair<string, double>> pairs) =>
        [.. pairs.Select(pair => Tuple.Create(pair.Key, pair.Value))];

    public static Engine.Scale Scale(IntervalScale scale) =>
        scale switch
        {
            IntervalScale.Plain => Engine.ScaleModule.plain,
            IntervalScale.Log => Engine.ScaleModule.log,
            IntervalScale.LogLog => Engine.ScaleModule.logLog,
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
