// Undo and redo: a list of states. It is kept in the tab's session storage, so it outlives a reload.

/** @typedef {import("./state.js").State} State */

const VERSION = 2;
const MOST_STATES = 500;
/** The path holds the studio's secret, so another run on the same port starts afresh. */
const KEY = `lensfx ${location.pathname}`;
/** In milliseconds. Presses this close together, such as a double click, count as one step. */
const PAUSE = 500;

export class EditHistory {
  /** @type {State[]} */
  #states;
  #index = 0;
  /** The control that made the newest step, while that step can still grow. */
  #openGesture = "";
  #lastChange = 0;
  #storeTimer = 0;
  #changed;

  /**
   * @param {State} initial
   * @param {() => void} changed
   */
  constructor(initial, changed) {
    this.#states = [initial];
    this.#changed = changed;
    this.#restore();
    const endGesture = () => {
      if (performance.now() - this.#lastChange > PAUSE) this.#openGesture = "";
    };
    addEventListener("pointerdown", endGesture, true);
    addEventListener("keydown", endGesture, true);
    addEventListener("pagehide", () => this.#store());
  }

  get state() {
    return this.#states[this.#index];
  }

  /** @param {-1 | 1} step */
  canGo(step) {
    return this.#states[this.#index + step] !== undefined;
  }

  /** @param {-1 | 1} step */
  go(step) {
    if (!this.canGo(step)) return;
    this.#index += step;
    this.#openGesture = "";
    this.#announce();
  }

  /**
   * @param {State} state
   * @param {string} [gesture] Names a control that is dragged. All changes of one drag become one step.
   */
  record(state, gesture = "") {
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    const continues = gesture !== "" && gesture === this.#openGesture;
    this.#states = [...this.#states.slice(0, this.#index + (continues ? 0 : 1)), state].slice(-MOST_STATES);
    this.#index = this.#states.length - 1;
    this.#openGesture = gesture;
    this.#lastChange = performance.now();
    this.#announce();
  }

  #announce() {
    clearTimeout(this.#storeTimer);
    this.#storeTimer = setTimeout(() => this.#store(), PAUSE);
    this.#changed();
  }

  /** If the whole history is over the browser's quota, the present state alone may still fit. */
  #store() {
    if (!write(this.#states, this.#index)) write([this.state], 0);
  }

  #restore() {
    try {
      /** @type {{version: number, index: number, strokes: string[], states: string}} */
      const stored = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
      if (stored.version !== VERSION) return;
      this.#states = JSON.parse(stored.states, (name, value) =>
        name === "strokes" ? value.map((/** @type {number} */ number) => stored.strokes[number]) : value,
      );
      this.#index = stored.index;
    } catch {
      // The browser forbids storage. Everything works but the reload.
    }
  }
}

/**
 * Each stroke is written once, and the states refer to it by number.
 *
 * @param {State[]} history
 * @param {number} index
 */
function write(history, index) {
  const strokes = [...new Set(history.flatMap((state) => [state, ...state.others]).flatMap((photo) => photo.strokes))];
  const numbers = new Map(strokes.map((stroke, number) => [stroke, number]));
  const states = JSON.stringify(history, (name, value) =>
    name === "strokes" ? value.map((/** @type {string} */ stroke) => numbers.get(stroke)) : value,
  );
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, index, strokes, states }));
    return true;
  } catch {
    return false;
  }
}
