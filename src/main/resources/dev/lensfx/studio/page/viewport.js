// Where the picture lies on the stage: its zoom and its pan.

import { part, press } from "./dom.js";

/** @typedef {import("./server.js").Point} Point */

/** In CSS pixels, around a fitted picture. */
const MARGIN = 12;
/** Screen pixels for each of the picture's. */
const MOST_ZOOM = 8;

export class Viewport {
  /** Of the full picture, in pixels. */
  size = [1, 1];
  /** Screen pixels for each of the picture's; 0 to fit. */
  #zoom = 0;
  /** The point in the middle of the stage. @type {Point} */
  #centre = [0.5, 0.5];
  /** The picture's place on the stage, in CSS pixels. */
  box = { left: 0, top: 0, width: 1, height: 1 };
  #moved;

  /** @param {(settled: boolean) => void} moved `settled` is false while more moves are to be expected. */
  constructor(moved) {
    this.#moved = moved;
  }

  get isFitted() {
    return this.#zoom === 0;
  }

  /** The screen pixels that a fitted picture may fill. */
  room() {
    return stageSize().map((side) => Math.floor(Math.max(64, side - 2 * MARGIN) * devicePixelRatio));
  }

  /** @param {number[]} size */
  reset(size) {
    this.size = size;
    this.#zoom = 0;
    this.layOut();
  }

  /**
   * @param {number} zoom 1 is 100 %, and 0 fits.
   * @param {Point} centre
   */
  show(zoom, centre = this.#centre) {
    this.#zoom = zoom;
    this.#centre = centre;
    this.layOut();
    this.#moved(true);
  }

  /**
   * Keeps the point under the pointer where it is.
   *
   * @param {number} factor
   * @param {Point} [fixed]
   */
  zoomBy(factor, fixed = this.#centre) {
    const before = this.#scale();
    const fit = this.#fitScale();
    const after = Math.min(Math.max(MOST_ZOOM, fit), Math.max(Math.min(1, fit), before * factor));
    this.#zoom = Math.abs(after / fit - 1) < 0.005 ? 0 : after;
    const [x, y] = this.#centre.map((centre, axis) => fixed[axis] + ((centre - fixed[axis]) * before) / after);
    this.#centre = [x, y];
    this.layOut();
    this.#moved(false);
  }

  /**
   * In CSS pixels.
   *
   * @param {number} right
   * @param {number} down
   */
  panBy(right, down) {
    this.#centre = [this.#centre[0] - right / this.box.width, this.#centre[1] - down / this.box.height];
    this.layOut();
    this.#moved(false);
  }

  /**
   * It may lie outside the picture.
   *
   * @param {{clientX: number, clientY: number}} event
   * @returns {Point}
   */
  pointAt({ clientX, clientY }) {
    const stage = part("stage").getBoundingClientRect();
    const { left, top, width, height } = this.box;
    return [(clientX - stage.left - left) / width, (clientY - stage.top - top) / height];
  }

  /** What is visible: x, y, width and height in the picture's pixels, and the screen pixels that it fills. */
  visible() {
    const scale = this.#scale();
    const [across, down] = [this.box.left, this.box.top].map((start, axis) => {
      const pixel = (/** @type {number} */ place) => ((place - start) * devicePixelRatio) / scale;
      const from = Math.max(0, Math.floor(pixel(0)));
      return [from, Math.max(1, Math.min(this.size[axis], Math.ceil(pixel(stageSize()[axis]))) - from)];
    });
    return {
      crop: [across[0], down[0], across[1], down[1]],
      screen: [across[1], down[1]].map((side) => Math.ceil(side * scale)),
    };
  }

  layOut() {
    const scale = this.#scale();
    const [across, down] = stageSize().map((side, axis) => {
      // All in whole screen pixels, so that 100 % is not resampled.
      const stage = side * devicePixelRatio;
      const length = Math.round(this.size[axis] * scale);
      const wanted = stage / 2 - this.#centre[axis] * length;
      const start = length <= stage ? (stage - length) / 2 : Math.min(0, Math.max(stage - length, wanted));
      this.#centre[axis] = (stage / 2 - start) / length;
      return [Math.round(start) / devicePixelRatio, length / devicePixelRatio];
    });
    this.box = { left: across[0], top: down[0], width: across[1], height: down[1] };
    for (const [name, value] of Object.entries(this.box)) part("stage").style.setProperty(`--${name}`, `${value}px`);
    part("stage").classList.toggle("pixels", !this.isFitted && scale >= 2);
    part("zoom-level").textContent = `${Math.round(100 * scale)} %`;
    press(part("fit"), this.isFitted);
    press(part("zoom"), this.#zoom === 1);
  }

  #scale() {
    return this.#zoom || this.#fitScale();
  }

  #fitScale() {
    return Math.min(...this.room().map((side, axis) => side / this.size[axis]));
  }
}

const stageSize = () => [part("stage").clientWidth, part("stage").clientHeight];
