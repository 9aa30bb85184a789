using System.Numerics;

namespace Mindwire.Signals;

/// <summary>
/// The places of the 10-20 and 10-10 systems on a sphere of radius 1, with x to the right, y to the nose and z up.
/// Fpz, T7, Oz and T8 lie on its equator.
/// </summary>
internal static class Electrodes
{
    // A tenth of the way from the nasion over the vertex to the inion, in degrees.
    private const double Step = 22.5;
    private const double Equator = 4 * Step;
    private const double SamePlace = 0.02;

    private static readonly Dictionary<string, Vector3> Places = Measure();

    /// <summary>
    /// The place of a channel, named as people and recorders do; null where the name is not standard.
    /// </summary>
    public static Vector3? Find(string name) =>
        Places.TryGetValue(ChannelNames.Plain(name), out Vector3 place) ? place : null;

    /// <summary>
    /// For each channel, the one at its place on the other side of the head, or itself. Null unless most have one.
    /// </summary>
    public static int[]? Twins(IReadOnlyList<Channel> channels)
    {
        Vector3?[] places = [.. channels.Select(channel => Find(channel.Name))];
        int[] mirrors = Array.ConvertAll(places, Mirror);
        int[] twins = [.. mirrors.Select((twin, c) => twin >= 0 && mirrors[twin] == c ? twin : -1)];
        bool hasPair = twins.Where((twin, c) => twin > c).Any();
        bool tooManyAlone = 5 * twins.Count(twin => twin < 0) > twins.Length;
        if (!hasPair || tooManyAlone)
            return null;
        return [.. twins.Select((twin, c) => twin < 0 ? c : twin)];

        int Mirror(Vector3? place) =>
            Array.FindIndex(places, other => (other - (place * new Vector3(-1, 1, 1)))?.Length() < SamePlace);
    }

    /// <summary>The point of the scalp that many degrees down from the vertex and right of the nose.</summary>
    public static Vector3 Direction(double down, double around)
    {
        (double reach, double z) = Math.SinCos(double.DegreesToRadians(down));
        (double x, double y) = Math.SinCos(double.DegreesToRadians(around));
        return new Vector3((float)(reach * x), (float)(reach * y), (float)z);
    }

    /// <summary>
    /// A place as head maps show it: from above, with the nasion, the ears and the inion on the unit circle.
    /// </summary>
    public static Vector2 FromAbove(Vector3 place)
    {
        var flat = new Vector2(place.X, place.Y);
        double down = double.RadiansToDegrees(Math.Atan2(flat.Length(), place.Z));
        return flat == Vector2.Zero ? flat : Vector2.Normalize(flat) * (float)(down / (Equator + Step));
    }

    private static Dictionary<string, Vector3> Measure()
    {
        var places = new Dictionary<string, Vector3>(StringComparer.OrdinalIgnoreCase);
        (string Inner, string Outer)[] rows =
        [
            ("AF", "AF"),
            ("F", "F"),
            ("FC", "FT"),
            ("C", "T"),
            ("CP", "TP"),
            ("P", "P"),
            ("PO", "PO"),
        ];
        for (int row = 0; row < rows.Length; row++)
        {
            (string inner, string outer) = rows[row];
            double around = 18 * (row + 2);
            Vector3 middle = Direction(Step * (3 - row), 0);
            Vector3 side = Direction(Equator, around);
            places[inner + "z"] = middle;
            for (int quarter = 1; quarter < 4; quarter++)
                Pair(inner, 2 * quarter, AlongRow(middle, side, quarter / 4f));
            Pair(outer, 8, side);
            Pair(outer, 10, Direction(Equator + Step, around));
        }

        (string Name, double Down, double Around)[] ends =
        [
            ("Fp", Equator, 0),
            ("O", Equator, 180),
            ("N", Equator + Step, 0),
            ("I", Equator + Step, 180),
        ];
        foreach ((string name, double down, double around) in ends)
        {
            places[name + "z"] = Direction(down, around);
            Pair(name, 2, Direction(down, Math.Abs(around - 18)));
        }

        // N1 and N2 would lie in the eyes, and O9 and O10 are other names of I1 and I2.
        places.Remove("N1");
        places.Remove("N2");
        (string Old, string Name)[] aliases =
        [
            ("T3", "T7"),
            ("T4", "T8"),
            ("T5", "P7"),
            ("T6", "P8"),
            ("O9", "I1"),
            ("O10", "I2"),
        ];
        foreach ((string old, string name) in aliases)
            places[old] = places[name];

        return places;

        void Pair(string row, int even, Vector3 right)
        {
            places[row + Words.Number(even)] = right;
            places[row + Words.Number(even - 1)] = right with { X = -right.X };
        }
    }

    /// <summary>
    /// A share of the way from the midline to the right side, on the circle that also meets the left side.
    /// </summary>
    private static Vector3 AlongRow(Vector3 middle, Vector3 side, float share)
    {
        Vector3 axis = Vector3.Normalize(Vector3.Cross(side - middle, Vector3.UnitX)),
            centre = axis * Vector3.Dot(axis, middle);
        Vector3 from = middle - centre,
            to = side - centre;
        float angle = MathF.Acos(Vector3.Dot(from, to) / from.LengthSquared());
        return centre
            + (((MathF.Sin((1 - share) * angle) * from) + (MathF.Sin(share * angle) * to)) / MathF.Sin(angle));
    }
}
