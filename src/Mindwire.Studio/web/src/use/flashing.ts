import type { Link } from "../link.js";
import type { Spelled } from "../messages.js";
import type { SpellerMatrix } from "../speller-matrix.js";

export const SYMBOLS = ["ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "56789_"].map((row) => [...row]);
export const ROUNDS = 15;
export const FLASH_MS = 175;

const LINES = SYMBOLS.flatMap((_, index) => [`row ${index + 1}`, `column ${index + 1}`]);
const PAUSE_MS = 3000;
const LIT_MS = 100;
// The response to the last flash has yet to happen and to arrive. This is real time, whatever the source's speed.
const ANSWER_MS = 3000;

/** Every line once a round. None comes twice running, as the second flash would evoke next to nothing. */
function shuffledRounds(): string[] {
  const cues: string[] = [];
  while (cues.length < ROUNDS * LINES.length) {
    const left = [...LINES];
    const round = LINES.flatMap(() => left.splice(Math.floor(Math.random() * left.length), 1));
    if (round[0] !== cues.at(-1)) cues.push(...round);
  }
  return cues;
}

/** Ends within the first animation frame after that time, or as soon as the signal is aborted. */
async function frameAt(time: number, signal: AbortSignal): Promise<void> {
  do await new Promise(requestAnimationFrame);
  while (performance.now() < time && !signal.aborted);
}

/** Pauses, then flashes until one symbol is settled. It gives null if none was, or if it was stopped. */
export async function flashForSymbol(
  link: Link,
  matrix: SpellerMatrix,
  stop: AbortSignal,
  onLead: (lead: Spelled) => void,
): Promise<string | null> {
  const speed = link.state?.source?.speed ?? 1;
  await frameAt(performance.now() + PAUSE_MS / speed, stop);
  if (stop.aborted) return null;

  const done = new AbortController();
  const signal = AbortSignal.any([stop, done.signal]);
  let settled: string | null = null;
  link.on(
    "symbol",
    (lead) => {
      onLead(lead);
      if (!lead.settled) return;
      settled = lead.symbol;
      done.abort();
    },
    signal,
  );
  link.mark("spell");
  let due = performance.now();
  for (const cue of shuffledRounds()) {
    await frameAt(due, signal);
    if (signal.aborted) break;
    matrix.flash(cue);
    link.mark(cue);
    const drawn = performance.now();
    // A late frame is made up for, but after a stall the flashes do not crowd together.
    due = Math.max(due + FLASH_MS / speed, drawn + (0.8 * FLASH_MS) / speed);
    await frameAt(drawn + LIT_MS / speed, signal);
    matrix.flash(null);
  }
  await frameAt(performance.now() + ANSWER_MS, signal);
  done.abort();
  return settled;
}
