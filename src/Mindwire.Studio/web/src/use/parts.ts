import { h } from "../dom.js";
import { setText } from "../watch.js";

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function button(label: string, onclick: () => void, kind = ""): HTMLButtonElement {
  return h("button", { type: "button", class: `button ${kind}`, onclick }, label);
}

/** Shows why a request failed, until the next one. */
export class Failure {
  readonly element = h("p", { class: "note bad", role: "alert" });

  /** Whether the request succeeded. */
  async of(request: Promise<void>): Promise<boolean> {
    const message = await request.then(
      () => "",
      (error: Error) => error.message,
    );
    setText(this.element, message);
    return message === "";
  }
}

/** A labelled bar from 0 to 1. */
export class Gauge {
  readonly element: HTMLElement;
  readonly #bar = h("meter", { class: "meter", "aria-hidden": "true" });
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
