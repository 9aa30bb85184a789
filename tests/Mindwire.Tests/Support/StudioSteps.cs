using Microsoft.Playwright;

namespace Mindwire.Tests.Support;

/// <summary>What a user does in the studio, with the keyboard alone.</summary>
internal static class StudioSteps
{
    private const int MostTabs = 80;

    public static ILocator ButtonNamed(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>Presses Tab until the control has the focus, and fails if that never reaches it.</summary>
    public static async Task TabToAsync(this ILocator control)
    {
        await control.WaitForAsync();
        IElementHandle element = await control.ElementHandleAsync();
        for (
            int presses = 0;
            !await element.EvaluateAsync<bool>("element => element === document.activeElement");
            presses++
        )
        {
            Assert.True(presses < MostTabs, $"Tab does not reach {control}.");
            bool isBehind = await element.EvaluateAsync<bool>(
                "element => element.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING"
            );
            await control.Page.Keyboard.PressAsync(isBehind ? "Shift+Tab" : "Tab");
        }
    }

    public static async Task ActivateAsync(this ILocator control, string key = "Enter")
    {
        await control.TabToAsync();
        await control.Page.Keyboard.PressAsync(key);
    }

    /// <summary>Replaces the text of the field whose label begins so.</summary>
    public static async Task EnterAsync(this IPage page, string label, string text)
    {
        await page.GetByRole(AriaRole.Textbox, new() { Name = label }).ActivateAsync("ControlOrMeta+A");
        await page.Keyboard.InsertTextAsync(text);
    }

    /// <param name="page">The tab.</param>
    /// <param name="step">Connect, Check, Record, Train or Use.</param>
    public static async Task GoToStepAsync(this IPage page, string step)
    {
        await page.GetByRole(AriaRole.Link, new() { Name = step, Exact = true }).ActivateAsync();
        await page.Locator($"nav [aria-current][href='#{step.ToLowerInvariant()}']").WaitForAsync();
    }

    public static async Task ConnectAsync(this IPage page, string address = "sim:imagery")
    {
        await page.GoToStepAsync("Connect");
        await page.EnterAsync("Any address", address);
        await page.RunAndWaitForResponseAsync(() => page.Keyboard.PressAsync("Enter"), "**/api/connect");
        await page.GetByRole(AriaRole.Banner).GetByText("live", new() { Exact = true }).WaitForAsync();
    }

    /// <summary>Adds the studio's first participant.</summary>
    public static async Task AddParticipantAsync(this IPage page, string id = "P01")
    {
        await page.GoToStepAsync("Record");
        await page.EnterAsync("Participant ID", id);
        await page.GetByLabel("I consent").ActivateAsync("Space");
        await page.ButtonNamed("Add participant").ActivateAsync();
        await page.ButtonNamed("Withdraw…").WaitForAsync();
    }

    /// <summary>Puts a protocol file, whose name is its id, into the data folder, and reloads.</summary>
    /// <param name="studio">Whose folder.</param>
    /// <param name="id">The file's name without its extension.</param>
    /// <param name="kind">imagery, faces or speller.</param>
    /// <param name="steps">The JSON objects of its steps, with commas between them.</param>
    public static async Task AddProtocolAsync(this StudioPage studio, string id, string kind, string steps)
    {
        await File.WriteAllTextAsync(
            Path.Combine(studio.Data, "protocols", $"{id}.json"),
            $$"""{ "name": "{{id}}", "kind": "{{kind}}", "steps": [{{steps}}] }"""
        );
        await studio.Page.ReloadAsync();
    }

    /// <summary>Chooses a protocol by its id and asks for its run, which for a speller opens the warning.</summary>
    public static async Task StartRunAsync(this IPage page, string protocol)
    {
        await page.GoToStepAsync("Record");
        ILocator wanted = page.Locator($"input[name=protocol][value='{protocol}']");
        await wanted.WaitForAsync();
        await page.Locator("input[name=protocol]:checked").TabToAsync();
        for (int presses = 0; presses < MostTabs && !await wanted.IsCheckedAsync(); presses++)
            await page.Keyboard.PressAsync("ArrowDown");
        await page.ButtonNamed("Start recording").ActivateAsync();
    }

    /// <summary>Records a whole run of the protocol with this id, and accepts the warning if it flashes.</summary>
    public static async Task RecordAsync(this IPage page, string protocol)
    {
        await page.GoToStepAsync("Record");
        ILocator rows = page.Locator(".recordings tbody tr");
        int before = await rows.CountAsync();
        await page.StartRunAsync(protocol);
        if (await page.ButtonNamed("Start the flashing").IsVisibleAsync())
            await page.ButtonNamed("Start the flashing").ActivateAsync();
        await rows.Nth(before).WaitForAsync();
    }

    /// <param name="page">The tab.</param>
    /// <param name="kind">As the button has it: imagined movement, facial expressions or speller.</param>
    public static async Task TrainAsync(this IPage page, string kind = "imagined movement")
    {
        await page.GoToStepAsync("Train");
        IResponse answer = await page.RunAndWaitForResponseAsync(
            () => page.ButtonNamed($"Train {kind}").ActivateAsync(),
            "**/api/train"
        );
        Assert.Equal("{}", await answer.TextAsync());
        await page.Locator("section", new() { Has = page.ButtonNamed($"Train {kind}") })
            .Locator(".verdict")
            .WaitForAsync();
    }
}
