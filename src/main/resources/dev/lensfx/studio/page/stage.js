// The pictures on the stage, and the divider between before and after. Each side has a preview of the whole picture,
// and over it the visible part in full detail once the user has zoomed in.

import { arrowStep, clamp01, find, isPressed, part, press, trackPointer } from "./dom.js";

/**
 * @typedef {"before-picture" | "before-detail" | "after-picture" | "after-detail"} Layer
 * @typedef {import("./server.js").Point} Point
 */

/**
 * Puts an element's centre on a point of the picture, or hides it.
 *
 * @param {HTMLElement} element
 * @param {Point | undefined} point
 */
export function placeAt(element, point) {
  element.hidden = !point;
  if (point) Object.assign(element.style, { left: `${100 * point[0]}%`, top: `${100 * point[1]}%` });
}

export class Stage {
  /** From 0 at the stage's left edge to 1. */
  #divider = 0.5;

  constructor() {
    const divider = part("divider");
    divider.onpointerdown = (down) =>
      trackPointer(divider, down, (event) => {
        const box = part("stage").getBoundingClientRect();
        this.#moveDivider((event.clientX - box.left) / box.width);
      });
    divider.onkeydown = (event) => {
      if (!arrowStep(event)) return;
      event.preventDefault();
      this.#moveDivider(this.#divider + 0.02 * arrowStep(event));
    };
    for (const [id, other] of [
      ["before", "compare"],
      ["compare", "before"],
    ]) {
      part(id).onclick = () => {
        press(part(id), !isPressed(part(id)));
        press(part(other), false);
        this.#split();
      };
    }
  }

  /** An edit is of no use unseen. */
  leaveBefore() {
    press(part("before"), false);
    this.#split();
  }

  /**
   * Decodes a picture, and returns the function that shows it.
   *
   * @param {Layer} layer
   * @param {Blob} file
   * @param {number[]} area x, y, width and height, in fractions of the picture.
   */
  async prepare(layer, file, area = [0, 0, 1, 1]) {
    const picture = Object.assign(new Image(), { id: layer, alt: "", src: URL.createObjectURL(file) });
    await picture.decode();
    const [left, top, width, height] = area.map((fraction) => `${100 * fraction}%`);
    Object.assign(picture.style, { left, top, width, height });
    return () => {
      const old = find(layer, HTMLImageElement);
      URL.revokeObjectURL(old.src);
      old.replaceWith(picture);
      this.#split();
    };
  }

  /** @param {Layer[]} layers */
  hide(...layers) {
    for (const layer of layers) part(layer).hidden = true;
    this.#split();
  }

  /** @param {number} place */
  #moveDivider(place) {
    this.#divider = clamp01(place);
    part("divider").ariaValueNow = String(Math.round(100 * this.#divider));
    this.#split();
  }

  #split() {
    const onlyBefore = isPressed(part("before")) || part("after-picture").hidden;
    const comparing = !onlyBefore && isPressed(part("compare"));
    part("divider").hidden = !comparing;
    part("stage").classList.toggle("before", onlyBefore);
    part("stage").style.setProperty("--split", `${onlyBefore ? 100 : comparing ? 100 * this.#divider : 0}%`);
  }
}
