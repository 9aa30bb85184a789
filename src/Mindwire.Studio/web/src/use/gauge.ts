import { h } from "../dom.js";
import { setText } from "../watch.js";
import { percent } from "../words.js";

/** A labelled bar from 0 to 1. */
export class Gauge {
  readonly element: HTMLElement;
  readonly #bar = h("progress", { class: "meter", "aria-hidden": "true" });
  readonly #value = h("span", { class: "muted" });

  constructor(label: string) {
    this.element = h("div", { class: "gauge" }, h("span", {}, label), this.#value, this.#bar);
    this.show(0);
  }

  show(share: number): void {
    setText(this.#value, percent(share));
    this.#bar.value = share;
  }
}
