import { h } from "../dom.js";
import type { Link } from "../link.js";
import type { State } from "../messages.js";

/** Leaves the same text alone, so that a screen reader does not repeat it and a selection stays. */
export function say(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Calls back with the state now, and after every change. */
export function watch(link: Link, signal: AbortSignal, listener: (state: State) => void): void {
  link.on("state", listener, signal);
  if (link.state) listener(link.state);
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function button(label: string, onclick: () => void, kind = ""): HTMLButtonElement {
  return h("button", { type: "button", class: `button ${kind}`, onclick }, label);
}

/** Shows why a request failed, until the next one. */
export class Failure {
  readonly element = h("p", { class: "note bad", role: "alert", hidden: true });

  /** Whether the request succeeded. */
  async of(request: Promise<void>): Promise<boolean> {
    const message = await request.then(
      () => "",
      (error: Error) => error.message,
    );
    say(this.element, message);
    this.element.hidden = message === "";
    return message === "";
  }
}

/** A labelled bar from 0 to 1. */
export class Gauge {
  readonly element: HTMLElement;
  readonly #bar = h("span", { class: "gauge-bar" });
  readonly #value = h("span", { class: "muted" });

  constructor(label: string) {
    this.element = h("div", { class: "gauge" }, h("span", {}, label), this.#value, this.#bar);
    this.show(0);
  }

  show(share: number): void {
    say(this.#value, percent(share));
    this.#bar.style.setProperty("--share", percent(share));
  }
}
