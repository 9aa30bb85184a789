import type { Link } from "../link.js";

/** Fills `root` with the step "Use", and stops all that it started once the signal is aborted. */
export function showUse(root: HTMLElement, link: Link, signal: AbortSignal): void {
  link.on("decision", ({ command }) => root.replaceChildren(command), signal);
}
