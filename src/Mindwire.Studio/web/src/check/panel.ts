import type { Health } from "../messages.js";

/** A part of the monitor that is built once and then only updated. */
export interface Panel {
  readonly element: HTMLElement;
  readonly show: (health: Health) => void;
}
