import { type Child, h } from "./dom.js";

export function button(text: string, onclick: () => void, look = ""): HTMLButtonElement {
  return h("button", { class: `button ${look}`, type: "button", onclick }, text);
}

export function submit(text: string, look = ""): HTMLButtonElement {
  return h("button", { class: `button ${look}`, type: "submit" }, text);
}

export function field(caption: string, control: HTMLElement): HTMLElement {
  return h("label", { class: "field" }, h("span", {}, caption), control);
}

export function textInput(attributes: Readonly<Record<string, string | number | boolean>> = {}): HTMLInputElement {
  return h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
}

export function form(look: string, send: () => void, ...children: Child[]): HTMLFormElement {
  const onsubmit = (event: Event) => {
    event.preventDefault();
    send();
  };
  return h("form", { class: look, onsubmit }, ...children);
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return h("section", { class: "card" }, h("h2", { tabindex: -1 }, title), ...children);
}

/** For when the control that had the focus has gone. */
export function focusHeading(within: ParentNode): void {
  within.querySelector<HTMLElement>("h1, h2")?.focus();
}

/** Shows why a request failed, next to the control that made it. */
export class Failure {
  readonly element = h("p", { class: "note bad", role: "alert" });

  clear(): void {
    this.element.textContent = "";
  }

  /** Resolves to whether the request succeeded. */
  async of(request: Promise<unknown>): Promise<boolean> {
    this.clear();
    try {
      await request;
      return true;
    } catch (error) {
      this.element.textContent = (error as Error).message;
      return false;
    }
  }
}

/** Asks in a modal dialog, in which Cancel has the focus. */
export function confirmed(title: string, text: string, answer: string, look: "primary" | "danger"): Promise<boolean> {
  const dialog: HTMLDialogElement = h(
    "dialog",
    { role: "alertdialog", "aria-label": title, "aria-describedby": "question" },
    h(
      "div",
      { class: "stack" },
      h("h2", {}, title),
      h("p", { id: "question" }, text),
      h(
        "div",
        { class: "row" },
        button("Cancel", () => dialog.close()),
        button(answer, () => dialog.close("yes"), look),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}
