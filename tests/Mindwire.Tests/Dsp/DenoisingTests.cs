using Mindwire.Dsp;
using Mindwire.Dsp.Wavelets;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Dsp;

public sealed class DenoisingTests : IDisposable
{
    private static readonly Denoising All = new()
    {
        Band = new FrequencyBand(1, 40),
        Notch = 25,
        Wavelet = new WaveletDenoiser(),
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_command_matches_PyWavelets_and_EbayesThresh_on_real_EEG()
    {
        string reference = Repo.Data("wavelet-reference.csv"),
            output = _folder.File("out.csv");
        CliRun.Of("denoise", reference, output, "--rate", "160", "--wavelet").Succeeded();

        Near.Equal(
            RecordingFile.Read(reference, new ReadOptions { SampleRate = 160 }).GetChannel("denoised"),
            RecordingFile.Read(output).GetChannel("input"),
            1e-4
        );
    }

    [Fact]
    public void The_command_writes_what_the_library_gives()
    {
        string input = _folder.File("in.bdf"),
            output = _folder.File("out.bdf");
        RecordingFile.Write(input, Make.Run(1));
        CliRun
            .Of(
                "denoise",
                input,
                output,
                "--band",
                "1:40",
                "--notch",
                "25",
                "--wavelet",
                "--family",
                "db3",
                "--level",
                "2"
            )
            .Succeeded();
        Recording expected = Apply(
                All with
                {
                    Wavelet = new WaveletDenoiser(WaveletFamily.Db3, 2),
                },
                RecordingFile.Read(input)
            ),
            actual = RecordingFile.Read(output);

        Near.Equal(expected.Frames.ToArray(), actual.Frames.ToArray(), 1e-3);
        Assert.Equal(Make.Run(1).Info.Markers, actual.Info.Markers);
    }

    [Fact]
    public void Bad_requests_are_refused()
    {
        string input = _folder.File("in.edf"),
            output = _folder.File("out.edf");
        RecordingFile.Write(input, Make.Run(1));
        using RecordingReader reader = All.Apply(RecordingFile.Open(input));

        CliRun.Of("denoise", input, output).Failed(2, "--band", "--notch", "--wavelet");
        CliRun.Of("denoise", input, output, "--notch", "25", "--level", "3").Failed(2, "Add --wavelet");
        CliRun.Of("denoise", input, output, "--wavelet", "--level", "11").Failed(2, "1 to 10");
        CliRun.Of("denoise", input, output, "--notch", "60").Failed(1, "60");
        Assert.Contains(
            "never overwritten",
            Assert
                .Throws<MindwireException>(() =>
                    RecordingFile.Write(input, reader, null, TestContext.Current.CancellationToken)
                )
                .Message
        );
        Assert.Contains("E1", Assert.Throws<MindwireException>(() => Apply(All, WithEyes(Make.Run(1), 6))).Message);
    }

    [Fact]
    public void Filters_are_those_of_the_pipelines()
    {
        Recording run = Make.Run(1);
        var expected = new float[run.Frames.Length];
        new Preprocessor(
            run.Info.Layout,
            [0, 1, 2, 3, 4, 5],
            [],
            new Preprocessing { Band = All.Band, Notch = All.Notch }
        ).Process(run.Frames.Span, expected);

        Near.Equal(expected, Apply(All with { Wavelet = null }, run).Frames.ToArray(), 1e-4);
    }

    [Fact]
    public void Other_channels_pass_and_stretches_are_treated_apart()
    {
        Recording run = WithEyes(Make.Run(1), 1)
            .With((sample, channel, x) => (sample, channel) is (700, 2) ? float.NaN : x)
            .With(info => info with { Segments = [new Segment(0), new Segment(1501)] });
        Recording result = Apply(All, run);
        float[] broken = run.GetChannel(2),
            whole = run.GetChannel(3);

        Assert.Equal(run.GetChannel(0), result.GetChannel(0));
        Assert.Equal(
            [.. Alone(broken[..700]), float.NaN, .. Alone(broken[701..1501]), .. Alone(broken[1501..])],
            result.GetChannel(2)
        );
        Assert.Equal([.. Alone(whole[..1501]), .. Alone(whole[1501..])], result.GetChannel(3));
    }

    [Fact]
    public void Reading_in_any_order_gives_the_same()
    {
        Recording run = Make.Run(2, 12).With(info => info with { Segments = [new Segment(0), new Segment(333)] });
        using RecordingReader reader = new WaveletReader(
            (All with { Wavelet = null }).Apply(run.OpenReader()),
            [1, 2],
            new WaveletDenoiser(),
            700
        );
        float[] expected = reader.ReadAll().Frames.ToArray();
        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            var frames = new float[6 * random.Next(1, 900)];
            int first = random.Next(4900),
                count = reader.Read(first, frames);

            Assert.Equal(expected[(6 * first)..(6 * (first + count))], frames[..(6 * count)]);
        }
    }

    [Fact]
    public void Pieces_of_a_long_recording_join_without_seams_and_are_announced()
    {
        Recording run = Make.Run(1, 50, gain: 1).With((sample, _, noise) => noise + (500 * MathF.Sin(sample / 20f)));
        using var pieces = new WaveletReader(run.OpenReader(), [0], new WaveletDenoiser(), 6000);
        Recording whole = Apply(new Denoising { Wavelet = new WaveletDenoiser() }, run);
        float[] joined = pieces.ReadAll().GetChannel(0),
            second = run.GetChannel(0)[(5040 - 128)..(10080 + 128)];
        new WaveletDenoiser().Denoise(second);

        Assert.Equal(second[128..^128], joined[5040..10080]);

        // Each piece has its own noise level and weights, so the results differ, but by far less than the 10 µV of
        // noise.
        Assert.InRange(Math.Sqrt(whole.GetChannel(0).Zip(joined, (a, b) => (a - b) * (a - b)).Average()), 0, 1);
        Assert.Contains("overlapping pieces", Assert.Single(pieces.Info.Warnings));
        Assert.Empty(whole.Info.Warnings);
    }

    private static Recording Apply(Denoising denoising, Recording recording)
    {
        using RecordingReader reader = denoising.Apply(recording.OpenReader());
        return reader.ReadAll();
    }

    private static float[] Alone(float[] signal) =>
        Apply(
                All,
                new Recording(new RecordingInfo(new SignalLayout(Make.Rate, [new Channel("E")]), signal.Length), signal)
            )
            .GetChannel(0);

    private static Recording WithEyes(Recording run, int count) =>
        run.With(info =>
            info with
            {
                Layout = new SignalLayout(
                    Make.Rate,
                    info.Layout.Channels.Select(
                        (channel, i) => i < count ? channel with { Kind = ChannelKind.Eog } : channel
                    )
                ),
            }
        );
}
