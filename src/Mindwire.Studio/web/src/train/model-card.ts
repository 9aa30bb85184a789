import { button, Failure, field } from "../controls.js";
import { h } from "../dom.js";
import type { Link } from "../link.js";
import type { Kind, State, TrainedModel } from "../messages.js";
import { watch } from "../watch.js";
import { count, duration, KIND_NAMES } from "../words.js";
import { scoreGraphic } from "./score.js";

const runsOf = (state: State, kind: Kind) => state.recordings.filter((run) => run.kind === kind);
const priorsOf = (state: State, kind: Kind) => (kind === "imagery" && state.participant !== null ? state.priors : []);
const modelOf = (state: State, kind: Kind) => state.models.find((model) => model.kind === kind);

export function canTrain(state: State, kind: Kind): boolean {
  return runsOf(state, kind).length > 0 || priorsOf(state, kind).length > 0;
}

/** One kind of model: what there is to learn from, the button, and the result. */
export function modelCard(link: Link, kind: Kind, signal: AbortSignal): HTMLElement {
  const failure = new Failure();
  const prior = h("select");
  const priorField = field("Start from", prior);
  const material = h("p", { class: "muted" });
  const result = h("div", { class: "stack", "aria-live": "polite" });
  const train = button(`Train ${KIND_NAMES[kind].toLowerCase()}`, () => {
    if (train.ariaDisabled !== "true") failure.of(link.post("train", { kind, prior: prior.value || undefined }));
  });
  const element = h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row spread" },
      h("div", {}, h("h2", {}, KIND_NAMES[kind]), material),
      h("div", { class: "entry" }, priorField, train),
    ),
    failure.element,
    result,
  );

  watch(
    link,
    signal,
    (state) => ({ runs: runsOf(state, kind), priors: priorsOf(state, kind) }),
    ({ runs, priors }) => {
      const kept = prior.value;
      material.textContent =
        runs.length > 0
          ? `${count(runs.length, "run")}, ${duration(runs.reduce((sum, run) => sum + run.seconds, 0))} in all`
          : priors.length > 0
            ? "No runs yet. A model of other people can be used as it is."
            : "No runs";
      priorField.hidden = priors.length === 0;
      prior.replaceChildren(
        ...(runs.length > 0 ? [h("option", { value: "" }, "Own runs only")] : []),
        ...priors.map((name) => h("option", { value: name, selected: name === kept }, name)),
      );
    },
  );
  watch(
    link,
    signal,
    (state) => ({
      isPossible: canTrain(state, kind),
      isBusy: state.training !== null,
      hasModel: modelOf(state, kind) !== undefined,
    }),
    ({ isPossible, isBusy, hasModel }) => {
      element.hidden = !isPossible && !hasModel;
      train.ariaDisabled = String(isBusy || !isPossible);
      train.classList.toggle("primary", !hasModel);
    },
  );
  watch(
    link,
    signal,
    (state) => modelOf(state, kind),
    (model) => result.replaceChildren(...(model ? outcome(link, model) : [])),
  );
  return element;
}

function outcome(link: Link, model: TrainedModel): HTMLElement[] {
  const report = h(
    "a",
    { href: link.reportAddress(model.kind), target: "_blank", rel: "noreferrer" },
    "Open the full report",
  );
  const words = h(
    "div",
    { class: "stack" },
    h("p", { class: "verdict" }, model.verdict),
    h(
      "p",
      { class: "muted small" },
      `${model.pipeline} · ${count(model.trials, "trial")} · ${model.classes.join(", ")}`,
    ),
    h(
      "div",
      { class: "row" },
      model.score && report,
      model.simulated && h("span", { class: "badge warn" }, "simulated data"),
    ),
  );
  return [
    h("div", { class: "columns outcome" }, words, model.score && scoreGraphic(model.score, model.measure)),
    ...model.advice.map((advice) => h("p", { class: "note" }, advice)),
  ];
}
