// The tools that act on the picture: a click to focus, and the brush with its ring and its trail.

import { context2d, find, isPressed, part, press } from "./dom.js";
import { placeAt } from "./stage.js";

/**
 * @typedef {import("./server.js").Point} Point
 * @typedef {import("./viewport.js").Viewport} Viewport
 */

/** @type {Record<string, string>} */
const HINTS = {
  subject: "Click a thing to keep all of it sharp.",
  point: "Click to focus on one plane, as a camera does.",
  line: "Drag a line along what stays sharp. It takes the place of the depth.",
  focus: "Paint what should be sharp. Space pans.",
  blur: "Paint what should be blurred. Space pans.",
  erase: "Paint over strokes to take them away.",
  depth: "Pick a point whose depth is right, then paint where the map is wrong.",
};
/** @type {Record<string, string>} */
const COLOURS = { focus: "#f0b45a", blur: "#5a8fe0", depth: "#6fd08c", erase: "#fff", line: "#fff" };
const STORED = `lensfx tool ${location.pathname}`;
/** A path keeps a point after this fraction of the brush's radius. */
const SPACING = 0.2;

export class Tools {
  #tool = "subject";
  #mode = "focus";
  /** @type {Point | undefined} */
  #picked;
  /** The stroke that is being painted. @type {Point[]} */
  #path = [];
  /** @type {string[]} */
  #strokes = [];
  /** How many of the strokes the picture shows already. The later ones are drawn over it meanwhile. */
  #rendered = 0;
  /** The tilt-shift line that the picture has. @type {Point[]} */
  line = [];
  #size = find("brush-size", HTMLInputElement);
  #feather = find("brush-feather", HTMLInputElement);
  #viewport;
  #focused;
  #painted;
  #tilted;

  /**
   * @param {Viewport} viewport
   * @param {(point: Point, wholeSubject: boolean) => void} focused
   * @param {(stroke: string) => void} painted
   * @param {(ends: Point[]) => void} tilted
   */
  constructor(viewport, focused, painted, tilted) {
    this.#tilted = tilted;
    this.#viewport = viewport;
    this.#focused = focused;
    this.#painted = painted;
    for (const button of document.querySelectorAll("button")) {
      const { tool, mode } = button.dataset;
      if (tool || mode) button.onclick = () => this.#choose(tool ?? this.#tool, mode ?? this.#mode);
    }
    part("pick").onclick = () => press(part("pick"), !isPressed(part("pick")) || !this.#picked);
    for (const slider of [this.#size, this.#feather]) {
      // The ring appears in the middle of the stage while its sliders move.
      slider.oninput = () => {
        const box = part("stage").getBoundingClientRect();
        this.hover(viewport.pointAt({ clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 }));
      };
      slider.ondblclick = () => Object.assign(slider, { value: slider.defaultValue });
      slider.onblur = () => this.hover(undefined);
    }
    const [tool = this.#tool, mode = this.#mode] = history.state?.[STORED] ?? [];
    this.#choose(tool, mode);
  }

  get isBrush() {
    return this.#tool === "brush";
  }

  /** Whether a press paints. Otherwise it is a click, or the start of a pan. */
  get paints() {
    return this.#tool === "line" || (this.isBrush && !(this.#mode === "depth" && isPressed(part("pick"))));
  }

  /** @param {Point | undefined} point */
  hover(point) {
    placeAt(part("cursor"), point);
    this.draw();
  }

  /** @param {number} factor */
  resizeBrush(factor) {
    this.#size.valueAsNumber = this.#size.valueAsNumber * factor + Math.sign(factor - 1) * 0.05;
    this.draw();
  }

  /** @param {Point} point */
  click(point) {
    if (!this.isBrush) {
      this.#focused(point, this.#tool === "subject");
    } else if (this.#mode === "depth") {
      this.#pick(point);
    }
  }

  /** @param {Point} point */
  extendStroke([x, y]) {
    const { width, height } = this.#viewport.box;
    const last = this.#path.at(-1);
    const moved = last ? Math.hypot((x - last[0]) * width, (y - last[1]) * height) : Number.POSITIVE_INFINITY;
    if (this.#tool === "line") this.#path = [this.#path[0] ?? [x, y], [x, y]];
    else if (moved > SPACING * this.#radius() * Math.max(width, height)) this.#path.push([x, y]);
    this.draw();
  }

  /** @param {boolean} keep False if the press has turned into a pinch. */
  endStroke(keep) {
    const stroke = this.#encoded();
    const [from, to] = this.#path;
    this.#path = [];
    if (keep && stroke) this.#painted(stroke);
    // A click, which has no direction, gives a level line.
    if (keep && from && this.#tool === "line")
      this.#tilted(
        Math.hypot(to[0] - from[0], to[1] - from[1]) < 0.01
          ? [
              [0, from[1]],
              [1, from[1]],
            ]
          : [from, to],
      );
    this.draw();
  }

  /** @param {string[]} strokes */
  show(strokes) {
    this.#strokes = strokes;
    this.draw();
  }

  /** @param {number} count */
  markRendered(count) {
    this.#rendered = count;
    this.draw();
  }

  forgetPick() {
    this.#pick(undefined);
  }

  draw() {
    const { left, top, width, height } = this.#viewport.box;
    const longer = Math.max(width, height);
    part("cursor").style.setProperty("--diameter", `${2 * this.#radius() * longer}px`);
    part("cursor").style.setProperty("--feather", String(this.#featherFraction()));
    const erasing = this.isBrush && this.#mode === "erase";
    const strokes = [...this.#strokes.slice(erasing ? 0 : this.#rendered), this.#encoded()].filter(Boolean);
    const line = this.#path.length > 0 ? this.#path : this.line;
    if (this.#tool === "line" && line.length > 0) strokes.push(["line", 1 / longer, 0, ...line.flat()].join(","));
    const canvas = find("paint", HTMLCanvasElement);
    canvas.hidden = strokes.length === 0;
    if (canvas.hidden) return;
    const context = context2d(Object.assign(canvas, { width: canvas.clientWidth, height: canvas.clientHeight }));
    for (const stroke of strokes) {
      const [mode, ...texts] = stroke.split(",");
      const [radius, feather, ...places] = texts.map(Number);
      Object.assign(context, {
        globalCompositeOperation: mode === "erase" ? "destination-out" : "source-over",
        strokeStyle: COLOURS[mode],
        lineCap: "round",
        lineJoin: "round",
        // As far as the paint is more than half opaque.
        lineWidth: (2 - feather) * radius * longer,
      });
      context.beginPath();
      for (let at = mode === "depth" ? 2 : 0; at < places.length; at += 2) {
        context.lineTo(left + places[at] * width, top + places[at + 1] * height);
        // A path of no length would not be drawn.
        context.lineTo(left + places[at] * width + 0.01, top + places[at + 1] * height);
      }
      context.stroke();
    }
  }

  /** @param {Point | undefined} point */
  #pick(point) {
    this.#picked = point;
    press(part("pick"), !point);
    this.#choose(this.#tool, this.#mode);
  }

  /** As a fraction of the picture's longer side. */
  #radius() {
    return this.#size.valueAsNumber / 100;
  }

  #featherFraction() {
    return this.#mode === "depth" ? 0 : this.#feather.valueAsNumber / 100;
  }

  #encoded() {
    if (this.#path.length === 0 || !this.isBrush) return "";
    const picked = this.#mode === "depth" ? (this.#picked ?? []) : [];
    const numbers = [this.#radius(), this.#featherFraction(), ...picked, ...this.#path.flat()];
    return [this.#mode, ...numbers.map((number) => Number(number.toFixed(5)))].join(",");
  }

  /**
   * @param {string} tool
   * @param {string} mode
   */
  #choose(tool, mode) {
    this.#tool = tool;
    this.#mode = mode;
    // The tab's own history entry outlives a reload.
    history.replaceState({ [STORED]: [tool, mode] }, "");
    for (const button of part("tools").querySelectorAll("button")) press(button, button.dataset.tool === tool);
    for (const button of part("modes").querySelectorAll("button")) press(button, button.dataset.mode === mode);
    part("hint").textContent = HINTS[this.isBrush ? mode : tool];
    part("brush").hidden = part("modes").hidden = !this.isBrush;
    part("pick").hidden = mode !== "depth";
    part("feathering").hidden = mode === "depth";
    part("stage").classList.toggle("brush", this.isBrush);
    placeAt(part("picked"), this.isBrush && mode === "depth" ? this.#picked : undefined);
    this.draw();
  }
}
