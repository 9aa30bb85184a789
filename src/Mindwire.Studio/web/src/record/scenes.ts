import { h, svg } from "../dom.js";
import type { Run } from "../messages.js";
import { SpellerMatrix } from "../speller-matrix.js";
import { setText } from "../watch.js";
import { capitalised } from "../words.js";
import { face } from "./face.js";

/** What the participant looks at. */
export interface Scene {
  readonly element: HTMLElement;
  begin(cue: string): void;
  /** Called in every frame, with the seconds since the step began and its length. */
  advance(elapsed: number, seconds: number): void;
}

const FLASH_SECONDS = 0.1;
const LONGEST_FLASH_SHARE = 0.6;
const BALL_RADIUS = 30;

/** Where the ball ends up, and how much it grows on the way. */
const MOVES = new Map([
  ["left", { x: -250, y: 0, growth: 0, words: "Imagine squeezing your left hand" }],
  ["right", { x: 250, y: 0, growth: 0, words: "Imagine squeezing your right hand" }],
  ["up", { x: 0, y: -125, growth: 0, words: "Imagine moving the ball up" }],
  ["down", { x: 0, y: 125, growth: 0, words: "Imagine moving the ball down" }],
  ["push", { x: 0, y: 0, growth: -0.8, words: "Imagine pushing the ball away" }],
  ["pull", { x: 0, y: 0, growth: 3, words: "Imagine pulling the ball closer" }],
]);

export function sceneOf(run: Run): Scene {
  return run.kind === "speller" ? spellerScene(run.matrix) : cueScene();
}

function cueScene(): Scene {
  const cross = svg("path", { class: "cross", d: "M-14 0h28M0-14v28" });
  const ball = svg("circle", { class: "ball", r: BALL_RADIUS });
  const picture = svg("svg", { viewBox: "-300 -160 600 320", "aria-hidden": "true" }, cross);
  const caption = h("p", { class: "cue", "aria-live": "assertive" });
  let move = MOVES.get("");
  return {
    element: h("div", { class: "scene" }, picture, caption),
    begin(cue) {
      const expression = face(cue);
      move = MOVES.get(cue);
      picture.replaceChildren(...(expression ? [expression.drawing] : move ? [ball, cross] : [cross]));
      setText(caption, expression?.words ?? move?.words ?? capitalised(cue));
    },
    advance(elapsed, seconds) {
      const share = Math.min(1, elapsed / seconds);
      if (move)
        ball.setAttribute(
          "transform",
          `translate(${move.x * share} ${move.y * share}) scale(${1 + move.growth * share})`,
        );
    },
  };
}

function spellerScene(symbols: Run["matrix"]): Scene {
  const matrix = new SpellerMatrix(symbols);
  const caption = h("p", { class: "cue", "aria-live": "assertive" });
  return {
    element: h("div", { class: "scene" }, matrix.element, caption),
    begin(cue) {
      const symbol = /^spell (.+)/.exec(cue)?.[1];
      matrix.flash(cue);
      if (symbol === undefined) return;
      matrix.mark(symbol);
      setText(caption, `Look at ${symbol}, and count its flashes`);
    },
    advance(elapsed, seconds) {
      if (elapsed >= Math.min(FLASH_SECONDS, LONGEST_FLASH_SHARE * seconds)) matrix.flash(null);
    },
  };
}
