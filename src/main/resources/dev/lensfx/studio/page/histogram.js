// How much of the picture lies at each depth, and the sharp range to drag over it.

import { find, part, pen, within01 } from "./dom.js";

/** @typedef {import("./server.js").DepthRange} DepthRange */

const NEAR = "#e8935a";
const SHARP = "#e6e6e8";
const FAR = "#5a8fe0";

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
        const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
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

  /** @param {PointerEvent} down */
  #drag(down) {
    const area = part("histogram");
    const box = area.getBoundingClientRect();
    const placeOf = (/** @type {PointerEvent} */ event) => (event.clientX - box.left) / box.width;
    const end = down.target instanceof HTMLElement ? this.#handles.indexOf(down.target) : -1;
    const width = this.#ends[1] - this.#ends[0];
    const grip =
      end >= 0
        ? placeOf(down) - this.#ends[end]
        : down.target === part("band")
          ? placeOf(down) - this.#ends[0]
          : width / 2;
    area.onpointermove = (event) => {
      if (end >= 0) {
        this.#moveEnd(end, placeOf(event) - grip);
      } else {
        const from = Math.min(1 - width, within01(placeOf(event) - grip));
        this.#move([from, from + width]);
      }
    };
    area.onlostpointercapture = () => {
      area.onpointermove = null;
      this.#dragging = false;
    };
    area.setPointerCapture(down.pointerId);
    this.#dragging = true;
    area.onpointermove(down);
  }

  /**
   * @param {number} end
   * @param {number} place
   */
  #moveEnd(end, place) {
    const [from, to] = this.#ends;
    this.#move(end === 0 ? [Math.min(within01(place), to), to] : [from, Math.max(within01(place), from)]);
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
    const context = pen(canvas);
    const most = Math.max(1, ...counts);
    counts.forEach((count, bin) => {
      // A sky would otherwise flatten all the rest.
      const height = 134 * (count / most) ** 0.4;
      context.fillStyle = (bin + 1) / counts.length <= from ? NEAR : bin / counts.length > to ? FAR : SHARP;
      context.fillRect(6 * bin, canvas.height - height, 6, height);
    });
  }
}
