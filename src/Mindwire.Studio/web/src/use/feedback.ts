import { h } from "../dom.js";
import type { Link } from "../link.js";
import type { Decision } from "../messages.js";
import { setText } from "../watch.js";
import { Gauge } from "./gauge.js";
import type { LiveActions } from "./live-actions.js";

const STATUSES: Readonly<Record<Decision["status"], string>> = {
  ok: "The signal is good.",
  unsure: "Not sure enough to act.",
  "signal-lost": "The signal is lost.",
  "flat-signal": "Flat signal. Check the sensors.",
  artefact: "Movement disturbs the signal.",
  "poor-contact": "Poor contact. Adjust the headset.",
};

/** The live command, how sure the decoder is, and how long it took to get here. */
export function feedback(link: Link, actions: LiveActions, signal: AbortSignal): HTMLElement {
  const command = h("p", { class: "command" });
  const confidence = new Gauge("Confidence");
  const status = h("p");
  const delay = h("p", { class: "muted" });
  let smoothed: number | null = null;
  const show = () => {
    const { decision } = actions;
    setText(command, decision?.command ?? "None");
    command.classList.toggle("acts", decision !== null && decision.actions.length > 0);
    confidence.show(decision?.confidence ?? 0);
    setText(status, decision ? STATUSES[decision.status] : "No commands are coming.");
    const latest = decision && Math.max(0, link.serverTime - decision.arrived);
    smoothed = latest === null ? null : 0.9 * (smoothed ?? latest) + 0.1 * latest;
    setText(delay, smoothed === null ? "" : `${smoothed.toFixed()} ms from sample to page`);
  };
  actions.listen(show, signal);
  show();
  return h("div", { class: "stack" }, command, confidence.element, h("div", { class: "signal-words" }, status, delay));
}
