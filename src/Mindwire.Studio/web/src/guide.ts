import { h } from "./dom.js";
import { setText } from "./watch.js";

const LINKS = {
  connect: "Connect a source",
  check: "Next: check the signal",
  record: "Next: record",
  train: "Next: train",
  use: "Next: use it",
};

/** The line under a step's heading: what to do now, and the way on. */
export class Guide {
  readonly #text = h("p", { role: "status" });
  readonly #link = h("a", { class: "button primary", hidden: true });

  readonly element = h("div", { class: "guide" }, this.#text, this.#link);

  say(text: string, next?: keyof typeof LINKS): void {
    setText(this.#text, text);
    this.#link.hidden = next === undefined;
    if (next === undefined) return;
    this.#link.href = `#${next}`;
    setText(this.#link, LINKS[next]);
  }

  focus(): void {
    this.#link.focus();
  }
}
