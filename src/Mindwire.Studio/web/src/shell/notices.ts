import { h } from "../dom.js";
import type { Link } from "../link.js";
import { setText, watch } from "../watch.js";

/** What concerns every step: the server's last problem, and another tab being in control. */
export function notices(link: Link): HTMLElement {
  const problem = h("p", { class: "note bad", role: "alert" });
  const takeOver = h(
    "button",
    { class: "button", type: "button", onclick: () => link.send({ type: "drive" }) },
    "Take over",
  );
  const watching = h(
    "div",
    { class: "note warn row spread", role: "status", hidden: true },
    "Another tab is in control. This one only watches.",
    takeOver,
  );
  watch(
    link,
    undefined,
    (state) => state.problem,
    (text) => setText(problem, text),
  );
  link.on("state", () => {
    const hadFocus = document.activeElement === takeOver;
    watching.hidden = link.isDriver;
    if (hadFocus && watching.hidden) document.querySelector("h1")?.focus();
  });
  return h("div", {}, problem, watching);
}

export function offlineText(link: Link): string {
  return link.hasToken
    ? "The studio does not answer. What was recorded is saved. If it has stopped, start mindwire studio again and open the address that it prints."
    : "This address lacks the studio's token. Open the whole address that mindwire studio printed.";
}
