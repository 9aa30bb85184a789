import { h } from "../dom.js";
import type { SampleRing } from "./sample-ring.js";

const CURSOR_PIXELS = 12;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * Draws each column of pixels once, onto a strip that wraps around, and then only copies the strip. So a frame costs
 * little however many channels there are.
 */
export class TracePainter {
  readonly #strip = h("canvas");
  readonly #canvas: HTMLCanvasElement;
  readonly #ring: SampleRing;
  readonly #channels: number;
  readonly #samplesShown: number;
  #colours = { trace: "", gap: "" };
  #microvolts = 1;
  #next = 0;

  constructor(canvas: HTMLCanvasElement, ring: SampleRing, channels: number, samplesShown: number) {
    this.#canvas = canvas;
    this.#ring = ring;
    this.#channels = channels;
    this.#samplesShown = samplesShown;
  }

  /** Starts again with the canvas's present size and colours, and with so many µV from one channel to the next. */
  reset(microvolts: number): void {
    const style = getComputedStyle(this.#canvas);
    this.#colours = { trace: style.color, gap: style.accentColor };
    this.#microvolts = microvolts;
    this.#strip.width = this.#canvas.width = Math.max(1, Math.round(this.#canvas.clientWidth * devicePixelRatio));
    this.#strip.height = this.#canvas.height = Math.max(1, Math.round(this.#canvas.clientHeight * devicePixelRatio));
    this.#next = 0;
  }

  paint(): void {
    const { width } = this.#strip;
    const step = this.#samplesShown / width;
    const end = Math.floor((this.#ring.end - 1) / step);
    const strip = this.#strip.getContext("2d");
    if (!strip || end <= 0 || end === this.#next) return;
    for (let column = Math.max(this.#next, end - width, Math.ceil(this.#ring.start / step)); column < end; column++) {
      this.#paintColumn(strip, column % width, column * step, (column + 1) * step);
    }
    this.#next = end;
    this.#show(end % width);
  }

  #paintColumn(strip: CanvasRenderingContext2D, x: number, from: number, to: number): void {
    const lane = this.#strip.height / this.#channels;
    const pixels = (value: number) => Math.max(-1, Math.min(1, value / this.#microvolts)) * lane;
    strip.clearRect(x, 0, 1, this.#strip.height);
    strip.fillStyle = this.#colours.trace;
    for (let channel = 0; channel < this.#channels; channel++) {
      const [low, high] = this.#ring.range(channel, from, to);
      if (Number.isNaN(low)) {
        strip.fillStyle = this.#colours.gap;
        strip.fillRect(x, channel * lane, 1, lane);
        strip.fillStyle = this.#colours.trace;
      } else {
        strip.fillRect(
          x,
          (channel + 0.5) * lane - pixels(high),
          1,
          Math.max(pixels(high) - pixels(low), devicePixelRatio),
        );
      }
    }
  }

  /** Where motion is unwelcome, the traces stand still and are overwritten from left to right. */
  #show(seam: number): void {
    const { width, height } = this.#canvas;
    const screen = this.#canvas.getContext("2d");
    screen?.clearRect(0, 0, width, height);
    if (reducedMotion.matches) {
      screen?.drawImage(this.#strip, 0, 0);
      screen?.clearRect(seam, 0, CURSOR_PIXELS * devicePixelRatio, height);
    } else {
      screen?.drawImage(this.#strip, -seam, 0);
      screen?.drawImage(this.#strip, width - seam, 0);
    }
  }
}
