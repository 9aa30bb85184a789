using Mindwire.Dsp.Wavelets;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Bench;

/// <summary>The wavelet transform and its inverse (sym4, level 4, doubles) beside PyWavelets, and denoising a window.</summary>
internal static class WaveletBench
{
    private const int Level = 4;

    public static void Run(Bench bench)
    {
        Compare(bench, 64, 480);
        Compare(bench, 1, 1_000_000);

        Recording recording = RecordingFile.Read(bench.Data("eegmmidb/S001/S001R04.edf"));
        int width = recording.Info.Layout.Channels.Count;
        var denoiser = new WaveletDenoiser();
        var window = new float[480 * width];
        double seconds = Bench.Time(() =>
        {
            recording.Frames.Span[..window.Length].CopyTo(window);
            for (int channel = 0; channel < width; channel++)
                denoiser.Denoise(window, channel, width);
        });
        Console.WriteLine($"denoising {width} x 480 of real EEG: {1000 * seconds:0.00} ms");
    }

    private static void Compare(Bench bench, int channels, int samples)
    {
        var random = new Random(0);
        var wavelet = new Wavelet();
        double[][] signals =
        [
            .. Enumerable
                .Range(0, channels)
                .Select(_ => Enumerable.Range(0, samples).Select(_ => random.NextDouble()).ToArray()),
        ];
        double[] coefficients = new double[wavelet.CoefficientCount(samples, Level)],
            restored = new double[samples];
        double reusing = Bench.Time(() => Array.ForEach(signals, signal =>
            {
                wavelet.Decompose(signal, Level, coefficients);
                wavelet.Reconstruct(coefficients, Level, restored);
            }));
        double allocating = Bench.Time(() =>
            Array.ForEach(signals, signal => wavelet.Reconstruct(wavelet.Decompose(signal, Level), Level, samples))
        );
        double theirs = bench.Peer("wavelet.py", $"{channels}", $"{samples}").Json.GetDouble();
        Console.WriteLine(
            $"{channels} x {samples}: peer {1000 * theirs:0.000} ms; into given arrays {1000 * reusing:0.000} ms, {theirs / reusing:0.0}x as fast; "
                + $"into new arrays {1000 * allocating:0.000} ms, {theirs / allocating:0.0}x as fast"
        );
    }
}
