import {
  type Actions,
  along,
  between,
  clamp,
  HEIGHT,
  type Point,
  type Rules,
  TIME_IS_UP,
  WIDTH,
  wrap,
} from "./rules.js";

export const TARGET_RADIUS = 40;

const STEP = 5;
const SMOOTHING_SECONDS = 0.1;
const DWELL_SECONDS = 1.2;
// The pointer's tip is its place, and its body reaches this far to the right and down.
const POINTER = { width: 25, height: 37 };
const MARGIN = TARGET_RADIUS + 10;

/** The cursor's place along one axis. With only one of its directions mapped, it leaves at one edge and comes back at the other. */
class Axis {
  readonly moves: boolean;
  readonly wraps: boolean;
  #shown: number;
  #goal: number;

  constructor(
    private readonly size: number,
    private readonly room: number,
    private readonly less: string,
    private readonly more: string,
    mapped: Actions,
  ) {
    this.moves = mapped.has(less) || mapped.has(more);
    this.wraps = mapped.has(less) !== mapped.has(more);
    this.#shown = this.#goal = size / 2;
  }

  get place(): number {
    return wrap(this.#shown, this.size);
  }

  step(held: Actions): void {
    const goal = this.#goal + STEP * along(held, this.less, this.more);
    this.#goal = this.wraps ? goal : clamp(goal, STEP, this.size - this.room);
  }

  glide(seconds: number): void {
    this.#shown += (this.#goal - this.#shown) * (1 - Math.exp(-seconds / SMOOTHING_SECONDS));
  }

  /** A place for a target, a few seconds away. */
  pick(): number {
    if (!this.moves) return this.place;
    const distance = between(100, Math.min(220, this.size / 2 - MARGIN));
    const places = [this.place - distance, this.place + distance].filter(
      (at) => at >= MARGIN && at <= this.size - MARGIN,
    );
    return places[Math.floor(between(0, places.length))] ?? this.size / 2;
  }
}

/** Reach targets, and take each by a click or by staying on it. */
export class CursorRules implements Rules {
  score = 0;
  secondsLeft = 90;
  target: Point;
  /** From 0 to 1, when the target is taken. */
  dwell = 0;

  readonly #x: Axis;
  readonly #y: Axis;

  constructor(mapped: Actions) {
    this.#x = new Axis(WIDTH, POINTER.width, "left", "right", mapped);
    this.#y = new Axis(HEIGHT, POINTER.height, "up", "down", mapped);
    this.target = { x: this.#x.pick(), y: this.#y.pick() };
  }

  get cursor(): Point {
    return { x: this.#x.place, y: this.#y.place };
  }

  get wraps(): boolean {
    return this.#x.wraps || this.#y.wraps;
  }

  get ending(): string | null {
    return this.secondsLeft > 0 ? null : TIME_IS_UP;
  }

  get #isOnTarget(): boolean {
    return Math.hypot(this.#x.place - this.target.x, this.#y.place - this.target.y) <= TARGET_RADIUS;
  }

  decide(held: Actions, begun: Actions): void {
    this.#x.step(held);
    this.#y.step(held);
    if (begun.has("click") && this.#isOnTarget) this.#take();
  }

  advance(seconds: number): void {
    this.secondsLeft -= seconds;
    this.#x.glide(seconds);
    this.#y.glide(seconds);
    this.dwell = this.#isOnTarget ? this.dwell + seconds / DWELL_SECONDS : 0;
    if (this.dwell >= 1) this.#take();
  }

  #take(): void {
    this.score++;
    this.dwell = 0;
    this.target = { x: this.#x.pick(), y: this.#y.pick() };
  }
}
