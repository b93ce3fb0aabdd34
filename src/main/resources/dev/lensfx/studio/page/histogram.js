// How much of the picture lies at each depth, and the sharp range to drag over it.

import { arrowStep, clamp01, context2d, find, part, trackPointer } from "./dom.js";

/** @typedef {import("./server.js").DepthRange} DepthRange */

const NEAR = "#e8935a";
const SHARP = "#e6e6e8";
const FAR = "#5a8fe0";
/** In CSS pixels. A pointer that moves no further has clicked. */
const CLICK_SLOP = 3;

export class Histogram {
  /** @type {DepthRange | undefined} */
  #range;
  /** From 0 at the near end to 1 at the far one. */
  #ends = [0, 0];
  #dragging = false;
  #handles = [part("near-end"), part("far-end")];
  #chosen;

  /** @param {(band: string) => void} chosen */
  constructor(chosen) {
    this.#chosen = chosen;
    part("histogram").onpointerdown = (event) => this.#drag(event);
    this.#handles.forEach((handle, end) => {
      handle.onkeydown = (event) => {
        const steps = arrowStep(event);
        if (!steps || !this.#range) return;
        event.preventDefault();
        this.#moveEnd(end, this.#ends[end] + steps / this.#range.counts.length);
      };
    });
  }

  /** @param {DepthRange | undefined} range */
  show(range) {
    this.#range = range;
    part("depth").hidden = !range;
    if (!range) return;
    if (!this.#dragging) this.#ends = [range.from, range.to];
    part("nearest").textContent = `near ${this.#label(0)}`;
    part("farthest").textContent = `far ${this.#label(1)}`;
    this.#draw(range);
  }

  /** @param {number} place */
  #value(place) {
    return this.#range?.values[Math.round(place * this.#range.counts.length)] ?? "";
  }

  /** @param {number} place */
  #label(place) {
    const value = this.#value(place);
    return !this.#range?.metres ? "" : value === "inf" ? "∞" : `${Number(Number(value).toPrecision(2))} m`;
  }

  /**
   * A handle moves its end. Anywhere else, a drag draws a new range, and a click moves the present one there.
   *
   * @param {PointerEvent} down
   */
  #drag(down) {
    if (down.button !== 0) return;
    const area = part("histogram");
    const box = area.getBoundingClientRect();
    const placeOf = (/** @type {PointerEvent} */ event) => (event.clientX - box.left) / box.width;
    const start = placeOf(down);
    const end = down.target instanceof HTMLElement ? this.#handles.indexOf(down.target) : -1;
    const before = this.#ends;
    let moved = false;
    this.#dragging = true;
    trackPointer(
      area,
      down,
      (event) => {
        moved ||= Math.abs(event.clientX - down.clientX) > CLICK_SLOP;
        if (end >= 0) this.#moveEnd(end, before[end] + placeOf(event) - start);
        else if (moved) this.#move([start, placeOf(event)].map(clamp01).sort((a, b) => a - b));
      },
      () => {
        this.#dragging = false;
        if (end >= 0 || moved) return;
        const width = before[1] - before[0];
        const from = Math.min(1 - width, clamp01(start - width / 2));
        this.#move([from, from + width]);
      },
    );
  }

  /**
   * @param {number} end
   * @param {number} place
   */
  #moveEnd(end, place) {
    const [from, to] = this.#ends;
    this.#move(end === 0 ? [Math.min(clamp01(place), to), to] : [from, Math.max(clamp01(place), from)]);
  }

  /** @param {number[]} ends */
  #move(ends) {
    if (!this.#range) return;
    this.#ends = ends;
    this.#draw(this.#range);
    this.#chosen(ends.map((place) => this.#value(place)).join(","));
  }

  /** @param {DepthRange} range */
  #draw({ counts }) {
    const [from, to] = this.#ends;
    Object.assign(part("band").style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
    this.#handles.forEach((handle, end) => {
      handle.style.left = `${100 * this.#ends[end]}%`;
      handle.ariaValueNow = String(Math.round(100 * this.#ends[end]));
      handle.ariaValueText = this.#label(this.#ends[end]) || null;
    });
    const canvas = Object.assign(find("bars", HTMLCanvasElement), { width: 6 * counts.length, height: 144 });
    const context = context2d(canvas);
    const most = Math.max(1, ...counts);
    counts.forEach((count, bin) => {
      // The power compresses the tallest bar, such as a sky's, which would otherwise dwarf the rest.
      const height = 134 * (count / most) ** 0.4;
      context.fillStyle = (bin + 1) / counts.length <= from ? NEAR : bin / counts.length > to ? FAR : SHARP;
      context.fillRect(6 * bin, canvas.height - height, 6, height);
    });
  }
}
