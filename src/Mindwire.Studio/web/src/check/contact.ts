import { card } from "../controls.js";
import { h, svg } from "../dom.js";
import type { Source } from "../messages.js";
import { setText } from "../watch.js";
import type { Panel } from "./panel.js";

const RADIUS = 100;
const MOST_NAMES = 20;
const MOST_LISTED = 6;

// Each grade has a shape of its own, so that colour is not needed to tell them apart.
const GOOD = { name: "good", shape: "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0" };
const FAIR = { name: "fair", shape: "M0-7 7 6H-7z" };
const POOR = { name: "poor", shape: "M-7-4-4-7 0-3 4-7 7-4 3 0 7 4 4 7 0 3-4 7-7 4-3 0z" };

const gradeOf = (quality: number) => (quality >= 0.7 ? GOOD : quality >= 0.35 ? FAIR : POOR);

export function contact({ channels }: Source): Panel {
  const marks = channels.map(({ name }) => svg("path", {}, svg("title", {}, name)));
  const electrodes = channels.map(({ name, x, y }, index) =>
    x === null || y === null
      ? null
      : svg(
          "g",
          { transform: `translate(${x * RADIUS} ${-y * RADIUS})` },
          marks[index],
          channels.length <= MOST_NAMES && svg("text", { y: 18, "text-anchor": "middle" }, name),
        ),
  );
  const head = svg(
    "svg",
    {
      class: "scalp",
      viewBox: "-130 -122 260 244",
      role: "img",
      "aria-label": "The electrodes from above, with the nose at the top",
    },
    svg("path", { class: "outline", d: "M-13-99 0-116 13-99M-99-16c-14-4-14 36 0 32M99-16c14-4 14 36 0 32" }),
    svg("circle", { class: "outline", r: RADIUS }),
    ...electrodes,
  );
  const legend = [GOOD, FAIR, POOR].map(({ name, shape }) =>
    h(
      "span",
      {},
      svg(
        "svg",
        { viewBox: "-8 -8 16 16", "aria-hidden": "true" },
        svg("path", { class: `contact-${name}`, d: shape }),
      ),
      name,
    ),
  );
  const summary = h("p");
  const basis = h("p", { class: "muted small" });
  return {
    element: card("Contact", head, h("div", { class: "legend muted small" }, ...legend), h("div", {}, summary, basis)),
    show({ quality, qualityIsEstimated }) {
      marks.forEach((mark, index) => {
        const { name, shape } = gradeOf(quality[index] ?? 0);
        mark.setAttribute("class", `contact-${name}`);
        mark.setAttribute("d", shape);
      });
      setText(
        summary,
        describe(channels.filter((_, index) => gradeOf(quality[index] ?? 0) !== GOOD).map(({ name }) => name)),
      );
      setText(basis, qualityIsEstimated ? "Judged from the signal's amplitude." : "As the headset measures it.");
    },
  };
}

function describe(weak: readonly string[]): string {
  if (weak.length === 0) return "Every electrode is good.";
  const more = weak.length > MOST_LISTED ? ` and ${weak.length - MOST_LISTED} more` : "";
  return `Check ${weak.slice(0, MOST_LISTED).join(", ")}${more}.`;
}
