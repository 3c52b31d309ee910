namespace TwoStage.IO;

/// <summary>Works on the next few items of a sequence at once.</summary>
internal static class InOrder
{
    /// <summary>The results come in the items' order, and so do their failures. A lone item needs no other thread.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> items, int threads, Func<T, TResult> work)
    {
        Queue<Func<TResult>> waiting = [];
        var scheduler = new Lazy<TaskScheduler>(() =>
            new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler
        );
        foreach (var (index, item) in items.Index())
        {
            var task =
                index == 0 || threads == 1
                    ? null
                    : Task.Factory.StartNew(() => work(item), default, default, scheduler.Value);
            waiting.Enqueue(() => task is null ? work(item) : task.GetAwaiter().GetResult());
            if (waiting.Count > 4 * (threads - 1))
            {
                yield return waiting.Dequeue()();
            }
        }

        while (waiting.TryDequeue(out var next))
        {
            yield return next();
        }
    }
}
