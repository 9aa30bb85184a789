using System.Globalization;

namespace Mindwire.Tests.Emotion;

/// <summary>The subjects that SciPy writes with tests/reference/deap.py, once for a class of tests.</summary>
public sealed class DeapFolder : IDisposable
{
    private readonly TempFolder _folder = new();
    private double? _shuffledScore;

    /// <summary>What k-NN scores on a rating without any effect, when windows are shuffled across folds.</summary>
    public double ShuffledWindowScore =>
        _shuffledScore ??= double.Parse(Tool.Python("deap.py", _folder.Path), CultureInfo.InvariantCulture);

    public string Path
    {
        get
        {
            _ = ShuffledWindowScore;
            return _folder.Path;
        }
    }

    public void Dispose() => _folder.Dispose();
}
