import { h, svg } from "../../dom.js";
import { Gauge } from "../gauge.js";
import type { LiveActions } from "../live-actions.js";
import { PLANE_Y, PlaneRules } from "../rules/plane.js";
import { HEIGHT, WIDTH, wrap } from "../rules/rules.js";
import { bearing, type Game, place, STEERING } from "./game.js";

const BANK_DEGREES = 14;
const CLOUDS = [
  { x: 150, y: 90, speed: 3 },
  { x: 430, y: 215, speed: 5 },
  { x: 680, y: 125, speed: 2 },
];

const shape = (name: string, d: string) => svg("path", { class: name, d });

function parachute(): SVGElement {
  return svg(
    "g",
    { class: "parachute" },
    shape("cords", "M-26 -18L-5 10M26 -18L5 10M-9 -18L-2 10M9 -18L2 10"),
    shape("canopy", "M-27 -18A27 26 0 0 1 27 -18Q18 -24 9 -18Q0 -24 -9 -18Q-18 -24 -27 -18Z"),
    shape("stripe", "M-9 -18Q-9 -38 0 -44Q9 -38 9 -18Q0 -24 -9 -18Z"),
    svg("rect", { class: "crate", x: -8, y: 9, width: 16, height: 14, rx: 3 }),
  );
}

function aircraft(): SVGElement {
  return svg(
    "g",
    { class: "aircraft" },
    shape("wings", "M-7 -12L-44 6V15L-6 7L-4 22L-17 30V36L0 33L17 36V30L4 22L6 7L44 15V6L7 -12Z"),
    shape("hull", "M0 -36C11 -28 9 0 3 33H-3C-9 0 -11 -28 0 -36Z"),
    shape("cockpit", "M-4 -16Q0 -30 4 -16Z"),
  );
}

function steeringOf({ steering, switch: action }: PlaneRules): string {
  if (steering === "both") return "Steer with left and right.";
  if (steering === "switch") return `The plane keeps flying, and each “${action}” reverses it.`;
  return `The plane flies ${steering} while the command “${steering}” lasts, and otherwise drifts back.`;
}

export function planeGame(actions: LiveActions): Game<PlaneRules> {
  const plane = aircraft();
  const falling = svg("g");
  const clouds = CLOUDS.map((cloud) => ({
    ...cloud,
    figure: shape("cloud", "M-50 0a16 16 0 0 1 4 -31a26 26 0 0 1 48 -10a20 20 0 0 1 30 12a15 15 0 0 1 4 29Z"),
  }));
  const gauges = { left: new Gauge("Left power"), right: new Gauge("Right power") };
  const reverse = new Gauge("Reverse power");
  let bank = 0;
  return {
    name: "Plane",
    scene: svg(
      "g",
      {},
      svg("rect", { class: "sky", width: WIDTH, height: HEIGHT }),
      ...clouds.map(({ figure }) => figure),
      shape("hills", `M0 370Q110 320 250 372T500 365T${WIDTH} 350V${HEIGHT}H0Z`),
      shape("hills", `M0 400Q170 360 340 398T${WIDTH} 385V${HEIGHT}H0Z`),
      falling,
      plane,
    ),
    extras: h("div", { class: "powers" }, gauges.left.element, gauges.right.element, reverse.element),
    needs: STEERING,
    begin: (mapped) => new PlaneRules(mapped),
    explain: (rules) => `Collect as many parachutes as you can before the time is up. ${steeringOf(rules)}`,
    describe({ x, parachutes }) {
      const next = parachutes.find(({ y }) => y < PLANE_Y);
      return next ? `Parachute: ${bearing({ x, y: next.y }, next, 30)}.` : "";
    },
    draw(rules) {
      bank += (rules.heading * BANK_DEGREES - bank) / 8;
      place(plane, { x: rules.x, y: PLANE_Y }, bank);
      for (const { figure, x, y, speed } of clouds)
        place(figure, { x: wrap(x - rules.secondsLeft * speed, WIDTH + 120) - 60, y });
      if (falling.childElementCount !== rules.parachutes.length)
        falling.replaceChildren(...rules.parachutes.map(parachute));
      for (const [index, at] of rules.parachutes.entries())
        place(falling.children[index] as SVGElement, at, 6 * Math.sin(at.y / 14));

      const powers = actions.decision?.powers ?? {};
      for (const [action, gauge] of Object.entries(gauges)) {
        gauge.element.hidden = rules.steering === "switch";
        gauge.show(powers[action] ?? 0);
      }
      reverse.element.hidden = rules.steering !== "switch";
      reverse.show(powers[rules.switch] ?? 0);
    },
  };
}
