using System.Globalization;
using Mindwire.Pipelines;
using Mindwire.Stages;

namespace Mindwire.Tests.Learning;

/// <summary>
/// Held-out accuracy on real band powers, after log and scale, beside scikit-learn's on the same folds.
/// </summary>
public class RealFeatureTests
{
    private const int Folds = 4;

    [Theory]
    [InlineData("lda", "LinearDiscriminantAnalysis('lsqr', 'auto')", 1)]
    [InlineData("logistic", "LogisticRegression(max_iter=1000)", 1)]
    [InlineData("svm-linear", "SVC(kernel='linear')", 1)]
    [InlineData("svm-rbf", "SVC()", 1)]
    [InlineData("knn", "KNeighborsClassifier()", 1)]
    [InlineData("tree", "DecisionTreeClassifier(random_state=seed)", 5)]
    [InlineData("gaussian", "GaussianNB()", 1)]
    [InlineData("pca+gaussian", "PCA(0.95), GaussianNB()", 1)]
    [InlineData("mlp", "MLPClassifier(random_state=seed)", 2)]
    public void Accuracy_on_unseen_subjects_is_that_of_scikit_learn(string stages, string peer, int seeds)
    {
        string path = Repo.Data("emotion/gameemo-band-power.csv");
        float[][] table = [.. File.ReadLines(path).Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];
        Examples examples = Make.Features(
            [.. table.SelectMany(row => row[3..])],
            [.. table.Select(row => (int)row[1] - 1)]
        );
        Fold[] folds = Fold.ByGroup([.. table.Select(row => (int)row[0] % Folds)]);
        Stage[] pipeline = [.. $"log+scale+{stages}".Split('+').Select(StageText.Parse)];

        double ours =
            Enumerable.Range(0, seeds).Average(seed => folds.Sum(fold => Hits(pipeline, examples, fold, seed)))
            / examples.Count;
        double theirs = Number(Tool.Python("real_features.py", path, peer, $"{Folds}", $"{seeds}"));

        TestContext.Current.TestOutputHelper?.WriteLine($"{stages}: {ours:F4}; scikit-learn: {theirs:F4}");
        Assert.Equal(theirs, ours, 0.02);
    }

    private static int Hits(Stage[] pipeline, Examples examples, Fold fold, int seed)
    {
        Examples test = examples.Subset(fold.Test);
        float[][] scores = Chain.Fit(pipeline, examples.Subset(fold.Train), new FitContext(seed)).ApplyAll(test.Rows);
        return scores.Where((row, i) => Scores.Best<float>(row) == test.Labels[i]).Count();
    }

    private static float Number(string text) => float.Parse(text, CultureInfo.InvariantCulture);
}
