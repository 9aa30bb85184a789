using System.Numerics;

namespace Mindwire.Reports.Drawing;

/// <summary>Outlines on a square grid of values, by marching squares.</summary>
internal static class Contours
{
    /// <summary>
    /// The closed loops, in grid steps, around all values above a level. The grid's border counts as below it.
    /// </summary>
    public static IEnumerable<List<Vector2>> Above(double[,] grid, double level)
    {
        int last = grid.GetLength(0) - 1;
        Dictionary<Vector2, (Vector2 Point, Vector2 Next)> links = [];
        for (int x = 0; x < last; x++)
        {
            for (int y = 0; y < last; y++)
                Link([new(x, y), new(x + 1, y), new(x + 1, y + 1), new(x, y + 1)]);
        }

        while (links.Count > 0)
        {
            List<Vector2> loop = [];
            for (Vector2 edge = links.Keys.First(); links.Remove(edge, out var link); edge = link.Next)
                loop.Add(link.Point);
            yield return loop;
        }

        float Height(Vector2 at) =>
            at.X == 0 || at.Y == 0 || at.X == last || at.Y == last ? -1 : (float)(grid[(int)at.X, (int)at.Y] - level);

        // Going round a cell, each edge that rises through the level leads to the next that falls. The sum of its ends
        // names an edge.
        void Link(Vector2[] corners)
        {
            for (int i = 0; i < 4; i++)
            {
                (Vector2 from, Vector2 to) = (corners[i], corners[(i + 1) % 4]);
                if (Height(from) > 0 || !(Height(to) > 0))
                    continue;
                int fall = i + 1;
                while (Height(corners[(fall + 1) % 4]) > 0)
                    fall++;
                links[from + to] = (
                    Vector2.Lerp(from, to, Height(from) / (Height(from) - Height(to))),
                    corners[fall % 4] + corners[(fall + 1) % 4]
                );
            }
        }
    }
}
