// A clip's timeline: the frame that is shown, the keys of the focus, and playing.
import { arrowStep, clamp01, find, make, part, press, trackPointer } from "./dom.js";
import { errorNotice, notify } from "./messages.js";
import { render, Superseded, schema, TAB } from "./server.js";
import { formOf, setFrame, withOptions } from "./state.js";

/**
 * @typedef {import("./server.js").Clip} Clip
 * @typedef {import("./server.js").Point} Point
 * @typedef {{index: number, value: string}} Key
 */

const POINTS = [schema.focus.subject, schema.focus.point];
/** In pixels: the longer side of the frames that are played. */
const PLAYED_SIDE = "640";

/** @param {Point} point */
const inPercent = (point) => point.map((place) => `${Number((100 * place).toFixed(1))}%`).join(",");

export class Timeline {
  /** @type {Clip | undefined} */
  #clip;
  #index = 0;
  /** Counts each start and each stop, so that a loop which was stopped can tell. It is odd while one plays. */
  #runs = 0;
  /** The frames that were played, for the request that they answer. @type {{form: string, frames: Blob[]}} */
  #played = { form: "", frames: [] };
  #scrubber = find("scrubber", HTMLInputElement);
  #history;
  #stage;
  #moved;

  /**
   * @param {import("./history.js").EditHistory} history
   * @param {import("./stage.js").Stage} stage
   * @param {() => void} moved The stage needs the picture of another frame.
   */
  constructor(history, stage, moved) {
    this.#history = history;
    this.#stage = stage;
    this.#moved = moved;
    this.#scrubber.oninput = () => this.#goTo(this.#scrubber.valueAsNumber);
    part("play").onclick = () => (this.#runs % 2 ? this.#goTo(this.#index) : this.#play());
    part("delete-key").onclick = () => this.#delete(this.#index);
  }

  get isOpen() {
    return this.#clip !== undefined;
  }

  /** @param {Clip | undefined} clip */
  set clip(clip) {
    this.#clip = clip;
    document.body.classList.toggle("clip", clip !== undefined);
    part("timeline").hidden = !clip;
    if (!clip) this.#index = 0;
    if (!clip) setFrame(0);
    this.#draw();
  }

  /** The state has changed. */
  show() {
    if (this.#runs % 2) this.#goTo(this.#index);
    this.#draw();
  }

  /**
   * Sets a key at this frame. Before the first such key, the focus stays with what it had chosen by itself.
   *
   * @param {string} option
   * @param {Point} point
   */
  setKey(option, point) {
    const keys = this.#keys();
    const before = keys.length > 0 || !this.#clip ? keys : [{ index: 0, value: inPercent(this.#clip.start) }];
    const others = before.filter((key) => key.index !== this.#index);
    this.#record([...others, { index: this.#index, value: inPercent(point) }], option);
  }

  #option() {
    return POINTS.find((name) => name in this.#history.state.options) ?? POINTS[0];
  }

  /** One value without a time counts as a key at the first frame. @returns {Key[]} */
  #keys() {
    const clip = this.#clip;
    const text = this.#history.state.options[this.#option()];
    if (!clip || !text) return [];
    if (!text.includes(":")) return [{ index: 0, value: text }];
    return [...text.matchAll(/(-?[\d.]+)(s?):(\S+)/g)].map(([, time, unit, value]) => {
      const index = (unit ? clip.seconds : clip.numbers).findIndex((own) => own >= Number(time));
      return { index: index < 0 ? clip.numbers.length - 1 : index, value };
    });
  }

  /**
   * @param {Key[]} keys
   * @param {string} [option]
   */
  #record(keys, option = this.#option()) {
    const inOrder = keys.toSorted((one, other) => one.index - other.index);
    const text = inOrder.map((key) => `${this.#clip?.numbers[key.index]}:${key.value}`).join(" ");
    const cleared = Object.fromEntries(
      [...schema.focus.all, ...(text ? [] : ["pull", "ease"])].map((name) => [name, ""]),
    );
    this.#history.record(withOptions(this.#history.state, { ...cleared, [option]: text }));
  }

  /** @param {number} index */
  #delete(index) {
    this.#record(this.#keys().filter((key) => key.index !== index));
    this.#scrubber.focus();
  }

  /**
   * A key that is dropped on another takes its place.
   *
   * @param {Key} key
   * @param {number} index
   */
  #move(key, index) {
    this.#goTo(index);
    if (index === key.index) return;
    this.#record([...this.#keys().filter((other) => ![key.index, index].includes(other.index)), { ...key, index }]);
    document.getElementById(`key-${index}`)?.focus();
  }

  /** @param {number} index */
  #goTo(index) {
    this.#runs += this.#runs % 2;
    this.#index = index;
    setFrame(index);
    this.#draw();
    this.#moved();
  }

  /** The first round is as slow as the rendering. Its frames are kept, so the next has the clip's own speed. */
  async #play() {
    const clip = this.#clip;
    const run = ++this.#runs;
    const form = formOf(this.#history.state, "result", {
      width: PLAYED_SIDE,
      height: PLAYED_SIDE,
      playing: "",
      tab: TAB,
    });
    form.delete("frame");
    if (String(form) !== this.#played.form) this.#played = { form: String(form), frames: [] };
    const { frames } = this.#played;
    this.#stage.leaveBefore();
    this.#stage.hide("after-detail");
    this.#draw();
    try {
      let due = performance.now();
      for (let index = this.#index; clip && run === this.#runs; index = (index + 1) % clip.numbers.length) {
        form.set("frame", String(index));
        frames[index] ??= (await render(form)).file;
        const show = await this.#stage.prepare("after-picture", frames[index]);
        due = Math.max(performance.now(), due + 1000 * (clip.seconds[index] - (clip.seconds[index - 1] ?? -0.04)));
        await new Promise((wake) => setTimeout(wake, due - performance.now()));
        if (run !== this.#runs) return;
        show();
        this.#index = index;
        this.#draw();
      }
    } catch (failure) {
      if (!(failure instanceof Superseded)) notify("render", errorNotice(failure));
      if (run === this.#runs) this.#goTo(this.#index);
    }
  }

  #draw() {
    const clip = this.#clip;
    if (!clip) return;
    const last = clip.numbers.length - 1;
    const keys = this.#keys();
    const playing = this.#runs % 2 === 1;
    Object.assign(this.#scrubber, { max: String(last), value: String(this.#index) });
    this.#scrubber.ariaValueText = `${clip.numbers[this.#index]}  ·  ${clip.seconds[this.#index].toFixed(2)} s`;
    part("time").textContent = this.#scrubber.ariaValueText;
    press(part("play"), playing);
    part("stage").classList.toggle("playing", playing);
    part("delete-key").toggleAttribute("disabled", !keys.some((key) => key.index === this.#index));
    const listed = JSON.stringify([last, keys]);
    if (part("keys").dataset.listed !== listed)
      part("keys").replaceChildren(...keys.map((key) => this.#marker(key, last)));
    part("keys").dataset.listed = listed;
  }

  /**
   * @param {Key} key
   * @param {number} last
   */
  #marker(key, last) {
    const name = `Key at frame ${this.#clip?.numbers[key.index]}`;
    const marker = make("button", { type: "button", id: `key-${key.index}`, className: "key", ariaLabel: name });
    marker.title = `${name}. Drag it, or press Delete`;
    const place = (/** @type {number} */ index) =>
      Object.assign(marker.style, { left: `${(100 * index) / (last || 1)}%` });
    place(key.index);
    marker.onpointerdown = (down) => {
      let index = key.index;
      const follow = (/** @type {PointerEvent} */ event) => {
        const moved = (event.clientX - down.clientX) / part("keys").clientWidth;
        index = Math.round(last * clamp01(key.index / (last || 1) + moved));
        place(index);
      };
      if (down.button === 0) trackPointer(marker, down, follow, () => this.#move(key, index));
    };
    marker.onkeydown = (event) => {
      if (["Delete", "Backspace"].includes(event.key)) this.#delete(key.index);
      else if (event.key === "Enter" || arrowStep(event))
        this.#move(key, Math.max(0, Math.min(last, key.index + arrowStep(event))));
    };
    return marker;
  }
}
