namespace Mindwire.Tests.Studio;

/// <summary>The page's modules by themselves, with time and actions given by the test.</summary>
[Collection(typeof(RealTime))]
public sealed class GameRulesTests(GameRulesTests.Browser browser) : IClassFixture<GameRulesTests.Browser>
{
    private const string Prelude = """
        const { CursorRules } = await import('/use/rules/cursor.js');
        const { PlaneRules } = await import('/use/rules/plane.js');
        const { SnakeRules } = await import('/use/rules/snake.js');
        const set = words => new Set(words.split(' ').filter(Boolean));
        const hold = (rules, actions, decisions) => {
          for (let i = 0; i < decisions; i++) { rules.decide(set(actions), set(i ? '' : actions)); rules.advance(0.1); }
        };
        """;

    [Theory]
    [InlineData("left right", "left", 4, "340 210")]
    [InlineData("left right up down", "up right", 4, "380 190")]
    [InlineData("left right", "left", 80, "5 210")]
    [InlineData("left right up down", "right down", 80, "695 383")]
    [InlineData("right", "right", 80, "40 210")]
    public async Task The_cursor_moves_5_px_a_decision_and_wraps_only_if_it_cannot_come_back(
        string mapped,
        string held,
        int decisions,
        string place
    ) =>
        Assert.Equal(
            place,
            await RunAsync(
                $"const r = new CursorRules(set('{mapped}')); hold(r, '{held}', {decisions}); hold(r, '', 10); return `${{Math.round(r.cursor.x)}} ${{Math.round(r.cursor.y)}}`"
            )
        );

    [Fact]
    public async Task A_click_takes_only_the_target_under_the_cursor() =>
        Assert.Equal(
            "0 1",
            await RunAsync(
                "const r = new CursorRules(set('left click')); hold(r, 'click', 1); const away = r.score; r.target = r.cursor; hold(r, 'click', 3); return `${away} ${r.score}`"
            )
        );

    [Theory]
    [InlineData("left right", "right", "1 0")]
    [InlineData("right click", "right", "1 -1")]
    [InlineData("click", "click", "-1 -1")]
    public async Task The_plane_can_be_steered_with_one_input(string mapped, string held, string whileHeldAndAfter) =>
        Assert.Equal(
            whileHeldAndAfter,
            await RunAsync(
                $"const r = new PlaneRules(set('{mapped}')); const way = held => {{ const x = r.x; hold(r, held, 10); return Math.sign(r.x - x); }}; return `${{way('{held}')}} ${{way('')}}`"
            )
        );

    [Theory]
    [InlineData("left right up down", "down", "3 5")]
    [InlineData("left right up down", "left", "5 3")]
    [InlineData("left right", "left", "3 1")]
    [InlineData("turn", "turn", "3 5")]
    public async Task The_snake_turns_once_for_a_held_command_and_never_back(string mapped, string held, string head) =>
        Assert.Equal(
            head,
            await RunAsync(
                $"const r = new SnakeRules(set('{mapped}'), () => 1); hold(r, '{held}', 25); return `${{r.head.x}} ${{r.head.y}}`"
            )
        );

    [Fact]
    public async Task The_snake_passes_through_walls_but_not_through_itself() =>
        Assert.Equal(
            "1 null, The snake bit itself",
            await RunAsync(
                """
                const r = new SnakeRules(set('turn'), () => 0.1);
                hold(r, '', 10);
                const wrapped = `${r.head.x} ${r.ending}`;
                r.body.push({ x: 10, y: 3 }, { x: 9, y: 3 });
                for (let turns = 0; turns < 3; turns++) hold(r, 'turn', 1);
                return `${wrapped}, ${r.ending}`;
                """
            )
        );

    [Theory]
    [InlineData(false, "left right null")]
    [InlineData(true, "right null")]
    public async Task A_key_that_the_desktop_presses_does_not_come_back_as_an_intention(bool desktop, string cues) =>
        Assert.Equal(
            cues,
            await RunAsync(
                $$"""
                const { steerSubject } = await import('/use/subject-keys.js');
                const [area, sent] = [document.createElement('div'), []];
                const state = { desktop: {{(
                    desktop ? "true" : "false"
                )}}, source: { follows: true }, inputs: [{ name: 'left' }], mappings: [{ input: 'left', action: 'key:left' }] };
                steerSubject(area, { state, send: ({ cue }) => sent.push(`${cue}`) }, new AbortController().signal);
                for (const key of ['ArrowLeft', 'ArrowRight']) area.dispatchEvent(new KeyboardEvent('keydown', { key }));
                area.dispatchEvent(new Event('blur'));
                return sent.join(' ');
                """
            )
        );

    [Theory]
    [InlineData("flashWarning(0.175)", "about 6 times a second")]
    [InlineData("flashWarning(0.175, 4)", "about 23 times a second")]
    [InlineData("flashWarning(0.05, 4)", "as fast as the screen allows, up to 80 times a second")]
    [InlineData("flashWarning(2.5)", "about once every 2.5 s")]
    [InlineData("hertz(20.033076758495838)", "20.03 Hz")]
    public async Task A_rate_is_put_in_words(string call, string words) =>
        Assert.Contains(
            words,
            await RunAsync(
                $$"""
                const { flashWarning } = await import('/flash-warning.js');
                const { hertz } = await import('/words.js');
                return {{call}};
                """
            )
        );

    private Task<string> RunAsync(string script) =>
        browser.Studio.Page.EvaluateAsync<string>($"async () => {{ {Prelude} {script} }}");

    public sealed class Browser : IAsyncLifetime
    {
        internal StudioPage Studio { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Studio = await StudioPage.OpenAsync();

        public ValueTask DisposeAsync() => Studio.DisposeAsync();
    }
}
