import { Failure, field, form, submit, textInput } from "../controls.js";
import { h } from "../dom.js";
import type { Link } from "../link.js";

const QUESTIONS = {
  medication: "Daily medication",
  health: "Current health problems",
  brain: "Head injury or brain disorder",
  heart: "Heart disease",
  allergy: "Skin allergy",
  smoking: "Smoking",
  sleep: "Usual hours of sleep",
  computer: "Computer use",
  cinema: "Cinema habits",
  films3d: "3D film habits",
  games: "Video game habits",
};

const WHAT_HAPPENS =
  "The headset records the electrical activity at your scalp while you follow cues on the screen, for a few minutes at a time. " +
  "Everything stays on this computer, with your answers apart from the signals. You can stop at any time, and withdrawing deletes all your data.";

export function participantForm(link: Link, cancel: HTMLElement, onAdded: () => void): HTMLFormElement {
  const id = textInput({ required: true, maxlength: 32, placeholder: "P01" });
  const consent = h("input", { type: "checkbox", required: true });
  const questions = Object.entries(QUESTIONS).map(([key, caption]) => ({
    key,
    caption,
    input: textInput({ maxlength: 500 }),
  }));
  const failure = new Failure();
  const add = async () => {
    const answers = Object.fromEntries(questions.map(({ key, input }) => [key, input.value.trim()]));
    if (await failure.of(link.post("participants/add", { id: id.value.trim(), consent: consent.checked, answers })))
      onAdded();
  };
  const element: HTMLFormElement = form(
    "stack",
    add,
    h("p", { class: "note" }, h("strong", {}, "What will happen. "), WHAT_HAPPENS),
    h("div", { class: "questions" }, field("Participant ID (not a name)", id)),
    h("label", { class: "row" }, consent, "I have read what will happen, and I consent to being recorded."),
    h(
      "details",
      {},
      h("summary", {}, "Health and habits ", h("span", { class: "muted" }, "(every answer is optional)")),
      h("div", { class: "questions" }, ...questions.map(({ caption, input }) => field(caption, input))),
    ),
    failure.element,
    h("div", { class: "row" }, submit("Add participant", "primary"), cancel),
  );
  element.addEventListener("reset", () => failure.clear());
  return element;
}
