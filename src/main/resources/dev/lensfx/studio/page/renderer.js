// Keeps the stage's pictures up to date with the state and the viewport. It sends one request at a time and then looks
// again at what is missing, so a dragged slider builds no queue.

import { isPressed, part } from "./dom.js";
import { whileBusy } from "./messages.js";
import { NoDepth, render, Superseded, TAB } from "./server.js";
import { fileOf, formOf } from "./state.js";

/**
 * @typedef {import("./state.js").State} State
 * @typedef {import("./server.js").Facts} Facts
 * @typedef {import("./stage.js").Layer} Layer
 * @typedef {object} Task
 * @property {Layer} layer
 * @property {string} form
 * @property {boolean} [slow] It waits for a pause in the changes, and is abandoned at the next one.
 * @property {number[]} [area] Of a detail, in fractions of the picture.
 * @typedef {object} Listener
 * @property {(facts: Facts) => void} opened Another photo is shown.
 * @property {(facts: Facts, state: State) => void} rendered
 * @property {(failure: unknown, state: State) => void} failed
 */

/** A preview of more pixels is first drawn at half its size. */
const MOST_QUICK_PIXELS = 1.3e6;
/** In milliseconds. */
const PAUSE = 120;

export class Renderer {
  /** The request that each layer shows, or that has failed for it. @type {Partial<Record<Layer, string>>} */
  #done = {};
  /** The id of the photo on the stage. */
  #photo = "";
  #photoShown = false;
  #resultFailed = false;
  #retry = true;
  #running = false;
  #notBefore = 0;
  #changes = new EventTarget();
  #room;
  #getState;
  #stage;
  #viewport;
  #listener;

  /**
   * @param {() => State} getState
   * @param {import("./stage.js").Stage} stage
   * @param {import("./viewport.js").Viewport} viewport
   * @param {Listener} listener
   */
  constructor(getState, stage, viewport, listener) {
    this.#getState = getState;
    this.#stage = stage;
    this.#viewport = viewport;
    this.#listener = listener;
    this.#room = viewport.room();
  }

  /** @param {boolean} settled False while more changes are to be expected. */
  update(settled = false) {
    this.#notBefore = performance.now() + (settled ? 0 : PAUSE);
    this.#changes.dispatchEvent(new Event("change"));
    if (this.#running) return;
    this.#running = true;
    whileBusy(async () => {
      for (let task = this.#next(); task; task = this.#next()) await this.#run(task);
      this.#running = false;
    });
  }

  resize() {
    this.#room = this.#viewport.room();
    this.update(true);
  }

  /** Something else has drawn on the stage. */
  redraw() {
    this.#done["after-picture"] = "";
    this.update();
  }

  /** Asks again for a result that has failed. */
  retry() {
    this.#retry = true;
    this.#done["after-picture"] = "";
    this.update(true);
  }

  /** The most urgent picture that is missing. @returns {Task | undefined} */
  #next() {
    const state = this.#getState();
    const photo = fileOf(state, "photo")?.id ?? "";
    if (photo !== this.#photo) {
      this.#photo = photo;
      this.#done = {};
      this.#photoShown = false;
      this.#stage.hide("before-picture", "before-detail", "after-picture", "after-detail");
    }
    if (!photo || isPressed(part("play"))) return undefined;
    const view = isPressed(part("zones")) ? "zones" : "result";
    const before = this.#whole("before-picture", state, "original");
    // The photo comes first, so that there is something to see while its depth is found, or if that fails.
    if (!this.#photoShown) return this.#done["before-picture"] === before.form ? undefined : before;
    const after = this.#whole("after-picture", state, view);
    const quick = this.#previewPixels() > MOST_QUICK_PIXELS ? `${after.form}&draft=` : after.form;
    if (![quick, after.form].includes(this.#done["after-picture"] ?? "")) return { ...after, form: quick };
    const zoomed = !this.#viewport.isFitted;
    if (!zoomed) {
      this.#stage.hide("before-detail", "after-detail");
      this.#done["before-detail"] = this.#done["after-detail"] = "";
    }
    return [
      ...(zoomed && !this.#resultFailed ? [this.#detail("after-detail", state, view)] : []),
      ...(zoomed ? [this.#detail("before-detail", state, "original")] : []),
      ...(zoomed || this.#resultFailed ? [] : [{ ...after, slow: true }]),
      before,
    ].find((task) => this.#done[task.layer] !== task.form);
  }

  #previewPixels() {
    const [width, height] = this.#viewport.size;
    return width * height * Math.min(1, this.#room[0] / width, this.#room[1] / height) ** 2;
  }

  /**
   * @param {Layer} layer
   * @param {State} state
   * @param {string} view
   * @returns {Task}
   */
  #whole(layer, state, view) {
    const [width, height] = this.#room.map(String);
    return { layer, form: String(formOf(state, view, { width, height })) };
  }

  /**
   * @param {Layer} layer
   * @param {State} state
   * @param {string} view
   * @returns {Task}
   */
  #detail(layer, state, view) {
    const { crop, screen } = this.#viewport.visible();
    const [width, height] = screen.map(String);
    const area = crop.map((pixels, index) => pixels / this.#viewport.size[index % 2]);
    return { layer, form: String(formOf(state, view, { crop: crop.join(","), width, height })), slow: true, area };
  }

  /** @param {Task} task */
  async #run(task) {
    /** @returns {Promise<void>} */
    const changed = () => new Promise((wake) => this.#changes.addEventListener("change", () => wake(), { once: true }));
    const wait = this.#notBefore - performance.now();
    if (task.slow && wait > 0) {
      await Promise.race([changed(), new Promise((wake) => setTimeout(wake, wait))]);
      return;
    }
    const state = this.#getState();
    const isResult = task.layer === "after-picture";
    const form = new URLSearchParams(`${task.form}&tab=${TAB}${isResult && this.#retry ? "&retry=" : ""}`);
    if (isResult) this.#retry = false;
    let waiting = true;
    try {
      // Other files take over from any request, which may be waiting for the depth model.
      const filesChanged = async () => {
        while (waiting && JSON.stringify(this.#getState().files) === JSON.stringify(state.files)) await changed();
      };
      const answer = await Promise.race([render(form), task.slow ? changed() : filesChanged()]);
      if (!answer) return;
      const show = await this.#stage.prepare(task.layer, answer.file, task.area);
      if (!this.#photoShown) {
        this.#photoShown = true;
        this.#listener.opened(answer.facts);
      }
      show();
      if (isResult) {
        this.#resultFailed = false;
        this.#stage.hide("after-detail");
        this.#done["after-detail"] = "";
        this.#listener.rendered(answer.facts, state);
      }
    } catch (failure) {
      if (failure instanceof Superseded) return;
      if (isResult) this.#resultFailed = true;
      if (failure instanceof NoDepth) this.#stage.hide("after-picture", "after-detail");
      this.#listener.failed(failure, state);
    } finally {
      waiting = false;
    }
    this.#done[task.layer] = task.form;
  }
}
