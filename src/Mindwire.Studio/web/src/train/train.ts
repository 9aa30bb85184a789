import { button, Failure, focusHeading } from "../controls.js";
import { h } from "../dom.js";
import { Guide } from "../guide.js";
import type { Link } from "../link.js";
import type { Kind, State } from "../messages.js";
import { setText, watch } from "../watch.js";
import { emotivTraining } from "./emotiv.js";
import { canTrain, modelCard } from "./model-card.js";

const KINDS: readonly Kind[] = ["imagery", "faces", "speller"];

export function showTrain(root: HTMLElement, link: Link, signal: AbortSignal): void {
  const guide = new Guide();
  watch(link, signal, adviceFor, (advice) => guide.say(...advice));
  root.append(
    guide.element,
    ...KINDS.map((kind) => modelCard(link, kind, signal)),
    emotivTraining(link, signal),
    progress(link, signal),
  );
}

function adviceFor(state: State): Parameters<Guide["say"]> {
  if (state.models.length > 0) return ["A model is ready. Try it out, or record more runs and train again.", "use"];
  if (KINDS.some((kind) => canTrain(state, kind)))
    return ["Train a model. It is scored on trials that it has not seen."];
  if (state.source?.emotiv)
    return ["Train an Emotiv profile here, or record runs for a model of Mindwire's own.", "use"];
  return [
    "There is nothing to learn from yet. Record a run first. A headset's own blinks and meters need no training.",
    "record",
  ];
}

function progress(link: Link, signal: AbortSignal): HTMLElement {
  const message = h("p", { role: "status" });
  const bar = h("progress", { class: "meter", "aria-label": "Progress of the training" });
  const failure = new Failure();
  const cancel = button("Cancel", () => failure.of(link.post("train/cancel", {})));
  const element = h(
    "div",
    { class: "card training" },
    h("div", { class: "row spread" }, message, cancel),
    bar,
    failure.element,
  );
  watch(
    link,
    signal,
    (state) => state.training,
    (training) => {
      if (!training && document.activeElement === cancel) focusHeading(document);
      element.hidden = training === null;
      setText(message, training?.message ?? null);
      bar.value = training?.progress ?? 0;
    },
  );
  return element;
}
