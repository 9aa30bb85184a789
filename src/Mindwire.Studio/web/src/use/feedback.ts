import { h } from "../dom.js";
import type { Link } from "../link.js";
import type { Decision } from "../messages.js";
import { setText, watch } from "../watch.js";
import type { Controls } from "./controls.js";
import { Gauge } from "./parts.js";

const STATUSES: Readonly<Record<Decision["status"], string>> = {
  ok: "The signal is good.",
  unsure: "Not sure enough to act.",
  "signal-lost": "The signal is lost.",
  "flat-signal": "Flat signal. Check the sensors.",
  artefact: "Movement disturbs the signal.",
  "poor-contact": "Poor contact. Adjust the headset.",
};

const KEY_LEGEND = [
  { key: "←", imagery: "Left", faces: "Left wink" },
  { key: "→", imagery: "Right", faces: "Right wink" },
  { key: "↑", imagery: "Up", faces: "Brows" },
  { key: "↓", imagery: "Down", faces: "Frown" },
  { key: "Space", imagery: "Push", faces: "Blink" },
];

/** The live command, how sure the decoder is, and how long it took to get here. */
export function feedback(link: Link, controls: Controls, signal: AbortSignal): HTMLElement {
  const command = h("p", { class: "command" });
  const confidence = new Gauge("Confidence");
  const status = h("p");
  const delay = h("p", { class: "muted" });
  let smoothed: number | null = null;
  const show = () => {
    const { decision } = controls;
    setText(command, decision?.command ?? "None");
    command.classList.toggle("acts", decision !== null && decision.actions.length > 0);
    confidence.show(decision?.confidence ?? 0);
    setText(status, decision ? STATUSES[decision.status] : "No commands are coming.");
    const latest = decision && Math.max(0, link.serverTime - decision.arrived);
    smoothed = latest === null ? null : 0.9 * (smoothed ?? latest) + 0.1 * latest;
    setText(delay, smoothed === null ? "" : `${smoothed.toFixed()} ms from sample to page`);
  };
  controls.listen(show, signal);
  show();
  return h("div", { class: "stack" }, command, confidence.element, h("div", { class: "signal-words" }, status, delay));
}

/** Says what the keys do to the simulated subject. */
export function subjectLegend(link: Link, signal: AbortSignal): HTMLElement {
  const rows = KEY_LEGEND.map((row) => ({ ...row, meaning: h("span") }));
  const element = h(
    "section",
    { class: "card" },
    h("h2", {}, "The subject is simulated"),
    h(
      "p",
      { class: "muted" },
      "Hold a key while the play area has the focus. It shapes the simulated EEG only, and the decoder does the rest.",
    ),
    h("ul", { class: "keys" }, ...rows.map(({ key, meaning }) => h("li", {}, h("kbd", {}, key), meaning))),
  );
  watch(
    link,
    signal,
    ({ source, using }) => ({ source, using }),
    ({ source, using }) => {
      element.hidden = !source?.follows;
      for (const row of rows) setText(row.meaning, using === "faces" ? row.faces : row.imagery);
    },
  );
  return element;
}
