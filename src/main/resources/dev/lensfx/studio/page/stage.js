// The picture: its size on the screen, clicks and keys on it, and the brush.

import { find, isPressed, part, pen, press, within01 } from "./dom.js";

/** @typedef {[number, number]} Place In fractions of the picture. */

const MARGIN = 32;
/** Larger previews cost more time than they show. */
const MOST_PIXELS = 1.6e6;
const HINTS = {
  subject: "Click a thing to keep all of it sharp.",
  point: "Click to focus on one plane, as a lens does.",
  brush: "Pick a point whose depth is right, then paint where the map is wrong.",
};

export class Stage {
  /** Each is its radius, the picked point and its path. @type {number[][]} */
  strokes = [];
  /** @type {keyof typeof HINTS} */
  tool = "subject";
  #size = [1, 1];
  #zoomed = false;
  /** @type {Place} */
  #mark = [0.5, 0.5];
  /** @type {Place} */
  #picked = [0.5, 0.5];
  #frame = part("frame");
  #viewport = part("viewport");
  #picture = find("picture", HTMLImageElement);
  #focused;
  #painted;

  /**
   * @param {(place: Place) => void} focused
   * @param {() => void} painted
   */
  constructor(focused, painted) {
    this.#focused = focused;
    this.#painted = painted;
    this.#frame.onpointerdown = (event) => event.button === 0 && this.#press(event);
    this.#frame.onkeydown = (event) => this.#key(event);
    part("pick").onclick = () => press(part("pick"), !isPressed(part("pick")));
    part("undo").onclick = () => this.undo();
    for (const button of part("tools").querySelectorAll("button")) {
      button.onclick = () => this.#choose(/** @type {keyof typeof HINTS} */ (button.dataset.tool));
    }
    this.#choose(this.tool);
  }

  /** The size of a preview that fills the stage. */
  previewSize() {
    const [width, height] = this.#room();
    const density = Math.min(devicePixelRatio, Math.max(1, Math.sqrt(MOST_PIXELS / (width * height))));
    return { width: String(Math.round(width * density)), height: String(Math.round(height * density)) };
  }

  /**
   * @param {Blob} file
   * @param {number[]} size of the full picture
   */
  async show(file, size) {
    const old = this.#picture.src;
    this.#picture.src = URL.createObjectURL(file);
    // Only a newer picture makes this fail.
    await this.#picture.decode().catch(() => {});
    URL.revokeObjectURL(old);
    this.#size = size;
    this.#frame.hidden = false;
    find("paint", HTMLCanvasElement).width = 1;
    this.layOut();
  }

  /** @param {boolean} zoomed */
  zoom(zoomed) {
    this.#zoomed = zoomed;
    this.#viewport.classList.toggle("zoomed", zoomed);
    this.layOut();
    const { clientWidth, clientHeight } = this.#viewport;
    this.#viewport.scrollTo(
      this.#mark[0] * this.#frame.offsetWidth - clientWidth / 2,
      this.#mark[1] * this.#frame.offsetHeight - clientHeight / 2,
    );
  }

  layOut() {
    const [width, height] = this.#size;
    const room = this.#room();
    const scale = this.#zoomed ? 1 / devicePixelRatio : Math.min(room[0] / width, room[1] / height);
    Object.assign(this.#frame.style, {
      width: `${Math.round(width * scale)}px`,
      height: `${Math.round(height * scale)}px`,
    });
  }

  undo() {
    if (this.strokes.pop()) this.#painted();
  }

  forget() {
    this.strokes = [];
    this.hideMark();
    press(part("pick"), true);
  }

  hideMark() {
    part("mark").hidden = true;
  }

  #room() {
    return [part("stage").clientWidth, part("stage").clientHeight].map((side) => Math.max(64, side - MARGIN));
  }

  /** @param {keyof typeof HINTS} tool */
  #choose(tool) {
    this.tool = tool;
    for (const button of part("tools").querySelectorAll("button")) press(button, button.dataset.tool === tool);
    part("hint").textContent = HINTS[tool];
    part("brush").hidden = tool !== "brush";
  }

  /** @param {Place} place */
  #moveMark(place) {
    this.#mark = place;
    Object.assign(part("mark").style, { left: `${100 * place[0]}%`, top: `${100 * place[1]}%` });
    part("mark").hidden = false;
  }

  /**
   * Whether a click here did all that there is to do, which it has not if it starts a stroke.
   *
   * @param {Place} place
   * @param {boolean} picks
   */
  #click(place, picks) {
    if (this.tool === "brush" && !picks && !isPressed(part("pick"))) return false;
    this.#moveMark(place);
    if (this.tool === "brush") {
      this.#picked = place;
      press(part("pick"), false);
    } else {
      this.#focused(place);
    }
    return true;
  }

  #radius() {
    return find("brush-size", HTMLInputElement).valueAsNumber / 100;
  }

  /** @param {Place[]} path */
  #addStroke(path) {
    this.strokes.push([this.#radius(), ...this.#picked, ...path.flat()].map((number) => Number(number.toFixed(5))));
    this.#painted();
  }

  /** @param {PointerEvent} down */
  #press(down) {
    const box = this.#frame.getBoundingClientRect();
    /** @type {(event: PointerEvent) => Place} */
    const placeOf = (event) => [
      within01((event.clientX - box.left) / box.width),
      within01((event.clientY - box.top) / box.height),
    ];
    if (this.#click(placeOf(down), down.altKey)) return;
    const canvas = Object.assign(find("paint", HTMLCanvasElement), {
      width: 1000,
      height: Math.ceil((1000 * box.height) / box.width),
    });
    const lineWidth = 2 * this.#radius() * Math.max(canvas.width, canvas.height);
    const context = Object.assign(pen(canvas), {
      strokeStyle: "#f0b45a",
      lineCap: "round",
      lineJoin: "round",
      lineWidth,
    });
    /** @type {Place[]} */
    const path = [];
    this.#frame.onpointermove = (event) => {
      const place = placeOf(event);
      path.push(place);
      context.lineTo(place[0] * canvas.width + 0.01, place[1] * canvas.height);
      context.stroke();
    };
    this.#frame.onlostpointercapture = () => {
      this.#frame.onpointermove = this.#frame.onlostpointercapture = null;
      this.#addStroke(path);
    };
    this.#frame.setPointerCapture(down.pointerId);
    context.moveTo(placeOf(down)[0] * canvas.width, placeOf(down)[1] * canvas.height);
    this.#frame.onpointermove(down);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (way) {
      const step = event.shiftKey ? 0.05 : 0.01;
      this.#moveMark([within01(this.#mark[0] + step * way[0]), within01(this.#mark[1] + step * way[1])]);
      part("mark").scrollIntoView({ block: "nearest", inline: "nearest" });
    } else if (event.key !== "Enter" && event.key !== " ") {
      return;
    } else if (!this.#click(this.#mark, false)) {
      this.#addStroke([this.#mark]);
    }
    event.preventDefault();
  }
}
