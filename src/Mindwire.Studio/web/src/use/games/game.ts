import type { Actions, Point, Rules } from "../rules/rules.js";

/** What the frame needs to show a game. */
export interface Game<T extends Rules> {
  readonly name: string;
  readonly scene: SVGElement;
  /** Its meters or settings, shown under the field. */
  readonly extras?: HTMLElement;
  /** It can be played if any of these actions is mapped. */
  readonly needs: readonly string[];
  begin(mapped: Actions): T;
  /** The rules in words, for the way that this round is steered. */
  explain(rules: T): string;
  /** Where the goal lies, for someone who cannot see the field. */
  describe(rules: T): string;
  draw(rules: T): void;
}

export const STEERING = ["left", "right", "up", "down", "click", "turn"];

/** Moves a figure, and states where it is in `data-x` and `data-y`. */
export function place(figure: SVGElement, { x, y }: Point, degrees = 0): void {
  figure.setAttribute("transform", `translate(${x} ${y}) rotate(${degrees})`);
  figure.dataset.x = x.toFixed();
  figure.dataset.y = y.toFixed();
}

/** Such as "left and up". */
export function bearing(from: Point, to: Point, tolerance: number): string {
  const word = (distance: number, less: string, more: string) =>
    Math.abs(distance) <= tolerance ? [] : [distance < 0 ? less : more];
  return [...word(to.x - from.x, "left", "right"), ...word(to.y - from.y, "up", "down")].join(" and ") || "in line";
}
