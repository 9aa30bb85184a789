import { h } from "../dom.js";
import type { Link } from "../link.js";
import { watch } from "../watch.js";

const WARNING = "Mindwire is controlling your mouse and keyboard.";

export function emergencyStop(link: Link): HTMLElement {
  const text = h("span", { role: "alert" }, WARNING);
  const stop = () =>
    link.post("desktop", { on: false }).catch((error: Error) => {
      text.textContent = error.message;
    });
  const bar = h(
    "section",
    { class: "emergency", "aria-label": "Desktop control", hidden: true },
    text,
    h("button", { class: "button", type: "button", onclick: stop }, "Emergency stop", h("kbd", {}, "Esc")),
  );
  watch(
    link,
    undefined,
    (state) => state.desktop,
    (isOn) => {
      text.textContent = WARNING;
      bar.hidden = !isOn;
    },
  );
  addEventListener("keydown", ({ key }) => key === "Escape" && link.state?.desktop && stop(), { capture: true });
  return bar;
}
