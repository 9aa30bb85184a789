import {
  type Actions,
  along,
  between,
  HEIGHT,
  type Point,
  type Rules,
  switchOf,
  TIME_IS_UP,
  WIDTH,
  wrap,
} from "./rules.js";

export const CELL = 60;
const COLUMNS = WIDTH / CELL;
const ROWS = HEIGHT / CELL;

/** Clockwise. A heading is an index of it. */
export const DIRECTIONS = ["right", "down", "left", "up"];
export const CELLS = Array.from({ length: COLUMNS * ROWS }, (_, index) => ({
  x: index % COLUMNS,
  y: Math.floor(index / COLUMNS),
}));

const isAt = (a: Point) => (b: Point) => a.x === b.x && a.y === b.y;

/** Eat apples and do not bite yourself. The walls wrap around, and the last turn asked for before a step counts. */
export class SnakeRules implements Rules {
  score = 0;
  secondsLeft = 180;
  ending: string | null = null;
  head: Point = { x: 3, y: 3 };
  /** From the neck to the tail. */
  body: Point[] = [2, 1].map((x) => ({ x, y: 3 }));
  apple: Point = { x: 7, y: 1 };
  /** Where the next step goes, in quarter turns clockwise from the right. */
  heading = 0;
  /** From 0 to 1, when it steps. */
  progress = 0;
  readonly steering: "compass" | "turns" | "switch";
  readonly switch: string;

  #lastHeading = 0;

  constructor(
    mapped: Actions,
    private readonly stepSeconds: () => number,
  ) {
    const fewer = mapped.has("left") && mapped.has("right") ? "turns" : "switch";
    this.steering = DIRECTIONS.every((direction) => mapped.has(direction)) ? "compass" : fewer;
    this.switch = switchOf(mapped);
  }

  get next(): Point {
    const toward = new Set(DIRECTIONS.slice(this.heading, this.heading + 1));
    return {
      x: wrap(this.head.x + along(toward, "left", "right"), COLUMNS),
      y: wrap(this.head.y + along(toward, "up", "down"), ROWS),
    };
  }

  decide(held: Actions, begun: Actions): void {
    const pointed = DIRECTIONS.findIndex(
      (direction, index) => held.has(direction) && index !== (this.#lastHeading + 2) % 4,
    );
    const turn = this.steering === "turns" ? along(begun, "left", "right") : 0;
    if (this.steering === "compass" && pointed >= 0) this.heading = pointed;
    else if (turn !== 0) this.heading = wrap(this.#lastHeading + turn, 4);
    else if (begun.has(this.steering === "switch" ? this.switch : "turn")) this.heading = (this.#lastHeading + 1) % 4;
  }

  advance(seconds: number): void {
    this.secondsLeft -= seconds;
    this.progress += seconds / this.stepSeconds();
    if (this.secondsLeft <= 0) this.ending = TIME_IS_UP;
    else if (this.progress >= 1) this.#step();
  }

  #step(): void {
    const next = this.next;
    const eats = isAt(next)(this.apple);
    const body = [this.head, ...(eats ? this.body : this.body.slice(0, -1))];
    if (body.some(isAt(next))) {
      this.ending = "The snake bit itself";
      return;
    }
    [this.head, this.body, this.#lastHeading, this.progress] = [next, body, this.heading, 0];
    if (eats) this.#eat();
  }

  #eat(): void {
    this.score++;
    const free = CELLS.filter((cell) => ![this.head, ...this.body].some(isAt(cell)));
    this.apple = free[Math.floor(between(0, free.length))] ?? this.apple;
    if (free.length === 0) this.ending = "The snake fills the field";
  }
}
