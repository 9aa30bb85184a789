import { card, Failure, field, form, submit, textInput } from "../controls.js";
import { h } from "../dom.js";
import type { Link } from "../link.js";
import { watch } from "../watch.js";

const COMMANDS = [
  "neutral",
  "push",
  "pull",
  "lift",
  "drop",
  "left",
  "right",
  "rotateLeft",
  "rotateRight",
  "rotateClockwise",
  "rotateCounterClockwise",
  "rotateForwards",
  "rotateReverse",
  "disappear",
];
const EXPRESSIONS = ["neutral", "surprise", "frown", "smile", "clench"];

export function emotivTraining(link: Link, signal: AbortSignal): HTMLElement {
  const group = (label: string, names: string[]) =>
    h("optgroup", { label }, ...names.map((name) => h("option", {}, name)));
  const profile = textInput({ required: true });
  const action = h("select", {}, group("Mental commands", COMMANDS), group("Facial expressions", EXPRESSIONS));
  const status = h("p", { class: "note good", role: "status" });
  const failure = new Failure();
  const train = async () => {
    const request = {
      profile: profile.value.trim(),
      action: action.value,
      isExpression: action.selectedIndex >= COMMANDS.length,
    };
    status.textContent = "";
    if (await failure.of(link.post("train/emotiv", request)))
      status.textContent = `The training of ${request.action} is over. Repeat it, or choose the next action.`;
  };
  const element = card(
    "Emotiv's own training",
    h(
      "p",
      { class: "muted" },
      "Cortex learns one action at a time, in 8 seconds, and keeps it in a profile. Train neutral first.",
    ),
    form("entry", train, field("Profile", profile), field("Action", action), submit("Train with Emotiv")),
    failure.element,
    status,
  );
  // The source is closed while Cortex trains, so the card stays once it has been shown.
  element.hidden = true;
  watch(
    link,
    signal,
    (state) => state.source?.emotiv,
    (isEmotiv) => {
      if (isEmotiv) element.hidden = false;
    },
  );
  return element;
}
