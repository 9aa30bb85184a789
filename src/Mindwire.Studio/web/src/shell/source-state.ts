import { h } from "../dom.js";
import type { Link } from "../link.js";
import { setText, watch } from "../watch.js";

export function sourceState(link: Link): HTMLElement {
  const name = h("span", { class: "source-name muted" });
  const simulated = h("span", { class: "badge warn", hidden: true }, "simulated");
  const status = h("span", { class: "badge" });
  const show = (text: string, tone = "") => {
    setText(status, text);
    status.className = `badge ${tone}`;
  };
  show("not connected");
  watch(
    link,
    undefined,
    ({ source, connecting }) => ({ source, isConnecting: connecting !== null }),
    ({ source, isConnecting }) => {
      name.title = source?.name ?? "";
      name.textContent = source?.replayed ? source.name.replace(/:.*[\\/]/, ":") : name.title;
      simulated.hidden = !source?.simulated;
      show(source || isConnecting ? "connecting" : "not connected");
    },
  );
  link.on("health", ({ live }) => {
    if (link.state?.source) show(live ? "live" : "lost", live ? "good" : "bad");
  });
  return h("div", { class: "source-state", role: "status", "aria-label": "Source" }, name, simulated, status);
}
