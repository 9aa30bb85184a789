using System.Numerics;
using System.Runtime.InteropServices;

namespace Mindwire.Genetics;

/// <summary>A subset of the features, one bit for each. Immutable.</summary>
internal sealed class Chromosome : IEquatable<Chromosome>
{
    private readonly ulong[] _words;

    private Chromosome(ulong[] words)
    {
        _words = words;
        foreach (ulong word in words)
            Count += BitOperations.PopCount(word);
    }

    /// <summary>The number of features in it.</summary>
    public int Count { get; }

    /// <summary>Each of that many features is in it with probability ½.</summary>
    public static Chromosome Draw(int features, Random random)
    {
        var words = new ulong[(features + 63) / 64];
        for (int i = 0; i < features; i++)
            words[i / 64] |= (ulong)random.Next(2) << (i % 64);
        return new Chromosome(words);
    }

    /// <summary>The indexes of its features, ascending.</summary>
    public int[] Features()
    {
        var features = new int[Count];
        for (int w = 0, at = 0; w < _words.Length; w++)
        {
            for (ulong word = _words[w]; word != 0; word &= word - 1)
                features[at++] = (64 * w) + BitOperations.TrailingZeroCount(word);
        }

        return features;
    }

    /// <summary>A child that has each feature as one parent or the other, at random.</summary>
    public Chromosome Cross(Chromosome other, Random random)
    {
        var words = new ulong[_words.Length];
        random.NextBytes(MemoryMarshal.AsBytes(words.AsSpan()));
        for (int w = 0; w < words.Length; w++)
            words[w] = (_words[w] & words[w]) | (other._words[w] & ~words[w]);
        return new Chromosome(words);
    }

    /// <summary>
    /// A copy in which one of that many features is flipped, and each further one with probability ½.
    /// </summary>
    public Chromosome Mutate(int features, Random random)
    {
        ulong[] words = [.. _words];
        do
        {
            int feature = random.Next(features);
            words[feature / 64] ^= 1UL << (feature % 64);
        } while (random.Next(2) == 0);
        return new Chromosome(words);
    }

    public bool Equals(Chromosome? other) => other is not null && _words.AsSpan().SequenceEqual(other._words);

    public override bool Equals(object? obj) => Equals(obj as Chromosome);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(_words.AsSpan()));
        return hash.ToHashCode();
    }
}
