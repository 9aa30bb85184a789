import { Failure } from "../controls.js";
import { h } from "../dom.js";
import { needsParticipant } from "../guide.js";
import type { Link } from "../link.js";
import type { Kind, State } from "../messages.js";
import { follow, setText } from "../watch.js";

type Choice = Exclude<Kind, "speller"> | "headset";

const CHOICES: readonly Choice[] = ["imagery", "faces", "headset"];
const MODEL_NAMES = { imagery: "Imagery model", faces: "Expressions model" };

function nameOf(choice: Choice): string {
  return choice === "headset" ? "The headset's detections" : MODEL_NAMES[choice];
}

/** Whether there is such a model, and it fits the source. */
export function hasModel({ models, unfit }: State, kind: Kind): boolean {
  return models.some((model) => model.kind === kind) && !unfit.includes(kind);
}

function misfitIn({ unfit }: State): string {
  const [first, second] = unfit.filter((kind) => kind !== "speller");
  if (first === undefined) return "";
  return second ? "The models do not fit this source." : `The ${nameOf(first).toLowerCase()} does not fit this source.`;
}

function adviceOn(state: State): string {
  if (state.source === null) return "There is no source. Go to Connect, and choose a headset or the simulated subject.";
  if (state.inputs.length > 0 || needsParticipant(state)) return "";
  if (hasModel(state, "imagery") || hasModel(state, "faces"))
    return "This source detects nothing by itself. Choose a model.";
  return "Nothing gives commands yet. Go to Record and record a run, then train a model on it.";
}

/** The choice of what decodes. Until the user makes one, it takes a model if there is any. */
export class DecoderChoice {
  readonly element: HTMLElement;

  readonly #select = h("select", {}, ...CHOICES.map((value) => h("option", { value }, nameOf(value))));
  readonly #misfit = h("p", { class: "note" });
  readonly #advice = h("p", { class: "note warn" });
  readonly #failure = new Failure();
  #offered = "";

  constructor(
    private readonly link: Link,
    signal: AbortSignal,
  ) {
    this.element = h(
      "div",
      { class: "stack" },
      h("label", { class: "field" }, "Commands come from", this.#select),
      this.#misfit,
      this.#advice,
      this.#failure.element,
    );
    this.#select.addEventListener("change", () => {
      sessionStorage.setItem("decoder", this.#select.value);
      void this.#use(this.#select.value as Choice);
    });
    follow(link, signal, (state) => this.#follow(state));
  }

  #follow(state: State): void {
    const choices = CHOICES.filter((choice) => choice === "headset" || hasModel(state, choice));
    for (const option of this.#select.options) option.disabled = !choices.includes(option.value as Choice);
    this.#select.disabled = state.source === null;
    this.#select.value = state.using === "imagery" || state.using === "faces" ? state.using : "headset";
    setText(this.#misfit, misfitIn(state));
    setText(this.#advice, adviceOn(state));

    // Only once for each situation, since a refusal brings a new state too.
    const offered = JSON.stringify([
      state.source?.name,
      state.participant,
      choices,
      this.link.isDriver,
      state.run === null,
    ]);
    if (offered === this.#offered) return;
    this.#offered = offered;
    if (state.source === null || state.run !== null || !this.link.isDriver) return;
    const chosen = sessionStorage.getItem("decoder");
    const liked = [chosen === "headset" && state.source.follows ? null : chosen, state.using, ...choices];
    void this.#use(liked.find((choice): choice is Choice => choices.includes(choice as Choice)) ?? "headset");
  }

  async #use(choice: Choice): Promise<void> {
    await this.#failure.of(this.link.post("use", { kind: choice === "headset" ? null : choice }));
  }
}
