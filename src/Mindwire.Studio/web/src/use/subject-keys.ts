import type { Link } from "../link.js";
import { mappedActions } from "./controls.js";

/** For each key: its name on the desktop, and the cue that it stands for under each kind of model. */
const KEYS: Readonly<Record<string, { name: string; imagery: string; faces: string }>> = {
  ArrowLeft: { name: "left", imagery: "left", faces: "wink-left" },
  ArrowRight: { name: "right", imagery: "right", faces: "wink-right" },
  ArrowUp: { name: "up", imagery: "up", faces: "brows" },
  ArrowDown: { name: "down", imagery: "down", faces: "frown" },
  " ": { name: "space", imagery: "push", faces: "blink" },
};

/** A key that the studio itself presses on the desktop would come back here, and keep itself held for ever. */
function isEcho({ state }: Link, name: string): boolean {
  return state?.desktop === true && [...mappedActions(state)].some((action) => action.toLowerCase() === `key:${name}`);
}

/** While the area has the focus, keys tell the simulated subject what to do. They shape its EEG and nothing else. */
export function steerSubject(area: HTMLElement, link: Link, signal: AbortSignal): void {
  let down: string[] = [];
  const hold = (keys: string[]) => {
    if (keys.length === 0 && down.length === 0) return;
    down = keys;
    link.send({
      type: "intend",
      cue: KEYS[keys.at(-1) ?? ""]?.[link.state?.using === "faces" ? "faces" : "imagery"] ?? null,
    });
  };
  area.addEventListener("keydown", (event) => {
    const key = KEYS[event.key];
    if (!key || event.target !== area || event.altKey || event.ctrlKey || event.metaKey || !link.state?.source?.follows)
      return;
    event.preventDefault();
    if (!down.includes(event.key) && !isEcho(link, key.name)) hold([...down, event.key]);
  });
  area.addEventListener("keyup", (event) => hold(down.filter((key) => key !== event.key)));
  area.addEventListener("blur", () => hold([]));
  signal.addEventListener("abort", () => hold([]));
}
