import { svg } from "../../dom.js";
import { CursorRules, TARGET_RADIUS } from "../rules/cursor.js";
import { HEIGHT, WIDTH } from "../rules/rules.js";
import { bearing, type Game, place } from "./game.js";

const GRID = 30;

function grid(): SVGElement {
  const lines = (size: number, line: (at: number) => string) =>
    Array.from({ length: size / GRID - 1 }, (_, index) => line((index + 1) * GRID));
  return svg("path", {
    class: "ruling",
    d: [...lines(WIDTH, (x) => `M${x} 0V${HEIGHT}`), ...lines(HEIGHT, (y) => `M0 ${y}H${WIDTH}`)].join(""),
  });
}

export function cursorGame(): Game<CursorRules> {
  const dwell = svg("circle", { class: "dwell", r: TARGET_RADIUS, pathLength: 1, transform: "rotate(-90)" });
  const target = svg("g", { class: "target" }, ...[TARGET_RADIUS, 24, 8].map((r) => svg("circle", { r })), dwell);
  const pointer = svg("path", { class: "pointer", d: "M0 0V30L7 23L12 35L18 32L13 21H23Z" });
  return {
    name: "Cursor",
    scene: svg("g", {}, grid(), target, pointer),
    needs: ["left", "right", "up", "down"],
    begin: (mapped) => new CursorRules(mapped),
    explain: ({ wraps }) =>
      `Move the pointer onto as many targets as you can. Take each with a click, or by staying on it for a moment.${
        wraps ? " Leave at one edge to come back at the other." : ""
      }`,
    describe: (rules) => `Target: ${bearing(rules.cursor, rules.target, TARGET_RADIUS / 2)}.`,
    draw(rules) {
      place(pointer, rules.cursor);
      place(target, rules.target);
      dwell.setAttribute("stroke-dasharray", `${rules.dwell} 1`);
    },
  };
}
