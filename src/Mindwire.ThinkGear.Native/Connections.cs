namespace Mindwire.ThinkGear.Native;

/// <summary>
/// The table of connection ids. No exception leaves it: one that reached the caller would end the process.
/// </summary>
internal static class Connections
{
    private const int MaxHandles = 128;
    private static readonly Connection?[] Table = new Connection?[MaxHandles];

    /// <summary>The lowest free id, -1 if there is none, or -2 without memory.</summary>
    public static int Add()
    {
        try
        {
            var connection = new Connection();
            for (int id = 0; id < MaxHandles; id++)
            {
                if (Interlocked.CompareExchange(ref Table[id], connection, null) is null)
                    return id;
            }

            return -1;
        }
        catch (OutOfMemoryException)
        {
            return -2;
        }
    }

    public static void Free(int id) => Call(id, -3, id, static (connection, id) =>
        {
            Volatile.Write(ref Table[id], null);
            connection.Dispose();
        });

    /// <summary>Gives 0 when the work is done.</summary>
    public static int Call<TArgument>(int id, int failure, TArgument argument, Action<Connection, TArgument> work) =>
        Call(id, failure, (argument, work), static (connection, call) =>
        {
            call.work(connection, call.argument);
            return 0;
        });

    public static int Call<TArgument>(int id, int failure, TArgument argument, Func<Connection, TArgument, int> work) =>
        Call(id, -1, failure, argument, work);

    /// <summary>Does the work while no other thread uses the connection.</summary>
    public static TResult Call<TArgument, TResult>(
        int id,
        TResult badId,
        TResult failure,
        TArgument argument,
        Func<Connection, TArgument, TResult> work
    )
    {
        try
        {
            if (id is < 0 or >= MaxHandles || Volatile.Read(ref Table[id]) is not { } connection)
                return badId;
            lock (connection.Gate)
            {
                // Another thread may have freed it while this one waited.
                return Table[id] == connection ? work(connection, argument) : badId;
            }
        }
        catch (Exception)
        {
            return failure;
        }
    }
}
