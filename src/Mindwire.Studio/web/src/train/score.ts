import { h, svg } from "../dom.js";
import type { TrainedModel } from "../messages.js";
import { capitalised, percent } from "../words.js";

const x = (share: number) => 10 + 380 * share;
const anchor = (share: number) => (share > 0.85 ? "end" : share < 0.15 ? "start" : "middle");

/** The held-out score with its interval, on a line from 0 to 100% that marks chance. */
export function scoreGraphic(
  { value, low, high, chance }: NonNullable<TrainedModel["score"]>,
  measure: string,
): HTMLElement {
  const words = `${capitalised(measure)} on held-out trials: ${percent(value)}, likely between ${percent(low)} and ${percent(high)}.`;
  return h(
    "figure",
    { class: "held-out" },
    svg(
      "svg",
      { viewBox: "0 0 400 72", role: "img", "aria-label": `${percent(value)}, where chance is ${percent(chance)}` },
      svg("path", { class: "track", d: `M${x(0)} 36H${x(1)}` }),
      svg("path", { class: "interval", d: `M${x(low)} 36H${x(high)}` }),
      svg("path", { class: "chance", d: `M${x(chance)} 24v26` }),
      svg("circle", { cx: x(value), cy: 36, r: 8 }),
      svg("text", { class: "value", x: x(value), y: 19, "text-anchor": anchor(value) }, percent(value)),
      svg("text", { x: x(chance), y: 66, "text-anchor": anchor(chance) }, `chance ${percent(chance)}`),
    ),
    h("figcaption", { class: "muted small" }, words),
  );
}
