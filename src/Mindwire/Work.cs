using System.Runtime.ExceptionServices;

namespace Mindwire;

/// <summary>
/// Spreads independent jobs over all cores, with the same outcome as running them one by one. Jobs may spread work
/// themselves: a helper joins only while a core is free, so nesting costs no extra threads or memory.
/// </summary>
internal static class Work
{
    private static int _freeCores = Environment.ProcessorCount - 1;

    /// <summary>
    /// The results in order of index. If jobs fail, the error of the first of them is thrown as it is.
    /// </summary>
    public static T[] Map<T>(int count, Func<int, T> job, CancellationToken cancellationToken = default)
    {
        var results = new T[count];
        For(count, index => results[index] = job(index), cancellationToken);
        return results;
    }

    /// <summary>As <see cref="Map"/>, for jobs without a result.</summary>
    public static void For(int count, Action<int> job, CancellationToken cancellationToken = default)
    {
        var errors = new ExceptionDispatchInfo?[count];
        var helpers = new List<Task>();
        int taken = -1;
        Drain(recruits: true);
        if (helpers.Count > 0)
        {
            // While this thread waits, its core can serve the jobs that are still running.
            Interlocked.Increment(ref _freeCores);
            Task.WaitAll(helpers, CancellationToken.None);
            Interlocked.Decrement(ref _freeCores);
        }

        Array.Find(errors, error => error is not null)?.Throw();

        void Drain(bool recruits)
        {
            for (int index; (index = Interlocked.Increment(ref taken)) < count;)
            {
                for (int waiting = count - index - 1; recruits && waiting > 0 && TakeCore(); waiting--)
                    helpers.Add(Task.Run(Help, CancellationToken.None));
                try
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    job(index);
                }
                catch (Exception error)
                {
                    errors[index] = ExceptionDispatchInfo.Capture(error);
                    Volatile.Write(ref taken, count);
                }
            }
        }

        void Help()
        {
            Drain(recruits: false);
            Interlocked.Increment(ref _freeCores);
        }
    }

    private static bool TakeCore() =>
        Volatile.Read(ref _freeCores) is > 0 and var free
        && Interlocked.CompareExchange(ref _freeCores, free - 1, free) == free;
}
