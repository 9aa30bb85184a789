import type { Link } from "./link.js";
import type { State } from "./messages.js";

/** Calls `show` with the state, now and whenever one comes. A refused request brings one that is unchanged. */
export function follow(link: Link, signal: AbortSignal | undefined, show: (state: State) => void): void {
  link.on("state", show, signal);
  if (link.state) show(link.state);
}

/** Calls `show` with a part of the state, now and whenever that part changes, so that other changes rebuild nothing. */
export function watch<T>(
  link: Link,
  signal: AbortSignal | undefined,
  pick: (state: State) => T,
  show: (part: T) => void,
): void {
  let shown: string | undefined;
  follow(link, signal, (state) => {
    const part = pick(state);
    const text = JSON.stringify([part]);
    if (text === shown) return;
    shown = text;
    show(part);
  });
}

/** Leaves equal text alone, which a screen reader would otherwise announce again. */
export function setText(element: Element, text: string | null): void {
  if (element.textContent !== (text ?? "")) element.textContent = text;
}
