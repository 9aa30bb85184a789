import { svg } from "../dom.js";

// The face is a mirror image: its left eye is on the screen's left.
const OPEN = ["M-34-16a6 8 0 1 0 12 0a6 8 0 1 0-12 0", "M22-16a6 8 0 1 0 12 0a6 8 0 1 0-12 0"];
const SHUT = ["M-40-16q12 10 24 0", "M16-16q12 10 24 0"];
const NEUTRAL = { left: OPEN[0], right: OPEN[1], brows: "M-42-38h26M16-38h26", mouth: "M-22 38h44" };

const EXPRESSIONS = new Map<string, Partial<typeof NEUTRAL> & { words: string }>([
  ["blink", { words: "Blink, again and again", left: SHUT[0], right: SHUT[1] }],
  ["wink-left", { words: "Wink with your left eye", left: SHUT[0] }],
  ["wink-right", { words: "Wink with your right eye", right: SHUT[1] }],
  ["brows", { words: "Raise your eyebrows", brows: "M-44-46q14-16 28-4M16-50q14-12 28 4" }],
  ["frown", { words: "Frown", brows: "M-42-42l28 12M14-30l28-12", mouth: "M-22 44q22-16 44 0" }],
  ["smile", { words: "Smile", mouth: "M-36 26q36 40 72 0" }],
  ["clench", { words: "Clench your teeth", mouth: "M-32 26h64v24h-64zM-32 38h64M-16 26v24M0 26v24M16 26v24" }],
]);

/** The drawing and the instruction for a cue; null if it is no expression. */
export function face(cue: string): { drawing: SVGElement; words: string } | null {
  const expression = EXPRESSIONS.get(cue);
  if (!expression) return null;
  const { left, right, brows, mouth, words } = { ...NEUTRAL, ...expression };
  return {
    drawing: svg(
      "g",
      { class: "face" },
      svg("circle", { r: 88 }),
      ...[left, right, brows, mouth].map((d) => svg("path", { d })),
    ),
    words,
  };
}
