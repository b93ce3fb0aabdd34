// Turns the mouse, fingers and keys on the picture into clicks, strokes, pans and zooms.

import { clamp01, part } from "./dom.js";

/** @typedef {import("./server.js").Point} Point */

/** In CSS pixels. A pointer that moves no further has clicked. */
const CLICK_SLOP = 4;
/** The zoom's logarithm for each pixel that the wheel turns. A touchpad's pinch comes as small turns with Ctrl. */
const WHEEL_SPEED = 0.002;
const PINCH_SPEED = 0.01;
/** Firefox may count a turn in lines. */
const LINE_PIXELS = 33;
/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Gestures {
  /** Where the keyboard acts. @type {Point} */
  cursor = [0.5, 0.5];
  /** The pointers that are down, each by its latest event. @type {Map<number, PointerEvent>} */
  #pointers = new Map();
  /** @type {"none" | "click" | "pan" | "paint"} */
  #action = "none";
  #spaceHeld = false;
  #viewport;
  #tools;

  /**
   * @param {import("./viewport.js").Viewport} viewport
   * @param {import("./tools.js").Tools} tools
   * @param {() => void} panned Called when a pan or a pinch has ended.
   */
  constructor(viewport, tools, panned) {
    this.#viewport = viewport;
    this.#tools = tools;
    const area = part("viewport");
    area.onpointerdown = (event) => this.#press(event);
    area.onpointermove = (event) => this.#move(event);
    area.onpointerup = area.onpointercancel = (event) => this.#release(event, panned);
    area.onpointerleave = area.onblur = () => tools.hover(undefined);
    area.onkeydown = (event) => this.#key(event);
    part("stage").addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    addEventListener("keydown", (event) => this.#holdSpace(event, area.matches(":hover, :focus")));
    addEventListener("keyup", (event) => this.#holdSpace(event, false));
  }

  /**
   * @param {KeyboardEvent} event
   * @param {boolean} held
   */
  #holdSpace(event, held) {
    if (event.key !== " " || (event.target instanceof HTMLInputElement && event.target.type === "text")) return;
    const pans = held && this.#tools.isBrush;
    if (pans || this.#spaceHeld) event.preventDefault();
    this.#spaceHeld = pans;
    part("stage").classList.toggle("panning", pans);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button > 1) return;
    part("viewport").setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, event);
    const point = this.#viewport.pointAt(event);
    if (this.#pointers.size > 1 || event.button === 1 || this.#spaceHeld) {
      this.#tools.endStroke(false);
      this.#action = "pan";
    } else if (this.#tools.paints && !event.altKey) {
      this.#action = "paint";
      this.#tools.extendStroke(point);
    } else {
      this.#action = "click";
    }
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const point = this.#viewport.pointAt(event);
    this.#tools.hover(this.#tools.isBrush ? point : undefined);
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    if (this.#action === "paint") {
      this.#tools.extendStroke(point);
      return;
    }
    if (this.#action === "click" && distance(event, last) <= CLICK_SLOP) return;
    this.#action = "pan";
    part("stage").classList.add("panning");
    this.#pointers.set(event.pointerId, event);
    const count = this.#pointers.size;
    this.#viewport.panBy((event.clientX - last.clientX) / count, (event.clientY - last.clientY) / count);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    if (other && distance(last, other) > 0) {
      const middle = { clientX: (event.clientX + other.clientX) / 2, clientY: (event.clientY + other.clientY) / 2 };
      this.#viewport.zoomBy(distance(event, other) / distance(last, other), this.#viewport.pointAt(middle));
    }
  }

  /**
   * @param {PointerEvent} event
   * @param {() => void} panned
   */
  #release(event, panned) {
    if (!this.#pointers.delete(event.pointerId) || this.#pointers.size > 0) return;
    const point = this.#viewport.pointAt(event);
    const completed = event.type === "pointerup";
    const inside = point.every((place) => place >= 0 && place <= 1);
    if (inside && this.#action !== "pan") this.cursor = point;
    if (this.#action === "paint") this.#tools.endStroke(completed);
    else if (this.#action === "pan") panned();
    else if (completed && inside) this.#tools.click(point);
    this.#action = "none";
    part("stage").classList.toggle("panning", this.#spaceHeld);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    if (part("viewport").hidden) return;
    event.preventDefault();
    const turn = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
    const speed = event.ctrlKey && Math.abs(turn) < LINE_PIXELS ? PINCH_SPEED : WHEEL_SPEED;
    this.#viewport.zoomBy(Math.exp(-turn * speed), this.#viewport.pointAt(event));
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const way = ARROWS[event.key];
    if (way) {
      // A step is a share of what is visible, so it gets finer with the zoom.
      const { crop } = this.#viewport.visible();
      const { size, box } = this.#viewport;
      const step = event.shiftKey ? 0.05 : 0.01;
      // A cursor that a pan or a zoom has left behind comes to the middle of the view.
      const isVisible = this.cursor.every(
        (place, axis) => Math.abs(place * size[axis] - crop[axis] - crop[2 + axis] / 2) <= crop[2 + axis] / 2,
      );
      const from = isVisible ? this.cursor : size.map((length, axis) => (crop[axis] + crop[2 + axis] / 2) / length);
      const [x, y] = from.map((place, axis) => clamp01(place + (step * way[axis] * crop[2 + axis]) / size[axis]));
      this.cursor = [x, y];
      if (!this.#viewport.isFitted) this.#viewport.panBy((from[0] - x) * box.width, (from[1] - y) * box.height);
    } else if (event.key !== "Enter") {
      return;
    } else if (this.#tools.paints) {
      this.#tools.extendStroke(this.cursor);
      this.#tools.endStroke(true);
    } else {
      this.#tools.click(this.cursor);
    }
    event.preventDefault();
    this.#tools.hover(this.cursor);
  }
}

/**
 * @param {PointerEvent} a
 * @param {PointerEvent} b
 */
const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
