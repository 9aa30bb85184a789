using Mindwire.Features;
using Mindwire.Genetics;
using Mindwire.Imagery;
using Mindwire.Learning;
using Mindwire.Stages;

namespace Mindwire.Pipelines;

/// <summary>Every stage, under the name that pipeline texts and model files use. A name never changes.</summary>
internal static class StageCatalog
{
    private static readonly (string Name, Stage Default)[] Entries =
    [
        ("wavelet", new WaveletDenoising()),
        ("xdawn", new Xdawn()),
        ("covariance", new ShrunkCovariance()),
        ("filter-bank", new FilterBank()),
        ("imagery", new ImageryDecoder()),
        ("csp", new Csp()),
        ("tangent", new TangentSpace()),
        ("bandpower", new BandPower()),
        ("spectrum", new SpectralDensity()),
        ("samples", new BinnedSamples()),
        ("haemoglobin", new Haemoglobin()),
        ("mean-slope", new MeanSlope()),
        ("physiology", new Physiology()),
        ("log", new Logarithm()),
        ("scale", new Standardization()),
        ("pca", new Pca()),
        ("ga", new GeneticSelection()),
        ("lda", new Lda()),
        ("logistic", new LogisticRegression()),
        ("tree", new DecisionTree()),
        ("gaussian", new GaussianBayes()),
        ("mlp", new Mlp()),
        ("svm-linear", new LinearSvm()),
        ("svm-rbf", new RbfSvm()),
        ("knn", new NearestNeighbours()),
        ("window-resampling", new WindowResampling()),
        ("p300-cnn", new P300Cnn()),
        ("eegnet", new EegNet()),
        ("emotion-cnn", new EmotionCnn()),
    ];

    public static string NameOf(Stage stage) => Entries.First(entry => entry.Default.GetType() == stage.GetType()).Name;

    /// <summary>The stage of that name with its default settings, or null.</summary>
    public static Stage? Find(string name) =>
        Array.Find(Entries, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Default;

    /// <summary>The names of the stages that users can choose from, as a list for a message.</summary>
    public static string List(Func<Stage, bool> which) =>
        Words.List(
            Entries.Where(entry => entry.Default.GetType().IsPublic && which(entry.Default)).Select(entry => entry.Name)
        );
}
