// The open photos as documents, and the strip that shows them. The shown photo's parts lie in the state itself.
import { make, part, press } from "./dom.js";
import { fileOf, isPerPhoto } from "./state.js";

/**
 * @typedef {import("./state.js").State} State
 * @typedef {import("./state.js").Photo} Photo
 */

/** @type {Photo} */
const NONE = { files: [], options: {}, strokes: [] };

/**
 * @param {import("./server.js").Options} options
 * @param {boolean} own Whether to keep the photo's own options, or those that all photos share.
 */
const only = (options, own) => Object.fromEntries(Object.entries(options).filter(([name]) => isPerPhoto(name) === own));

/**
 * All of them in their order, the shown one included.
 *
 * @param {State} state
 * @returns {Photo[]}
 */
export function photosOf({ others, index, files, options, strokes }) {
  return others.toSpliced(index, 0, { files, options: only(options, true), strokes });
}

/**
 * Shows one of these photos. A document that has lost its picture is closed.
 *
 * @param {State} state
 * @param {Photo[]} photos
 * @param {Photo | undefined} shown
 * @returns {State}
 */
export function showing(state, photos, shown = NONE) {
  const kept = photos.filter((photo) => photo === shown || fileOf(photo, "photo"));
  const options = { ...only(state.options, false), ...shown.options };
  return {
    ...state,
    ...shown,
    options,
    others: kept.filter((photo) => photo !== shown),
    index: Math.max(0, kept.indexOf(shown)),
  };
}

/**
 * Closes the shown photo, with its maps.
 *
 * @param {State} state
 */
export const closing = (state) => showing(state, state.others, state.others[state.index] ?? state.others.at(-1));

export class Strip {
  #history;
  #listed = "";

  /** @param {import("./history.js").EditHistory} history */
  constructor(history) {
    this.#history = history;
  }

  show() {
    const { state } = this.#history;
    const pictures = photosOf(state).map((photo) => fileOf(photo, "photo"));
    part("strip").hidden = part("save-all").hidden = state.others.length === 0;
    const listed = JSON.stringify(state.others.length > 0 && pictures);
    if (listed !== this.#listed)
      part("strip").replaceChildren(
        ...(state.others.length > 0 ? pictures : []).map((file, index) => this.#button(file, index)),
      );
    this.#listed = listed;
    for (const [index, button] of [...part("strip").children].entries()) press(button, index === state.index);
  }

  /**
   * @param {import("./server.js").StoredFile | undefined} file
   * @param {number} index
   */
  #button(file, index) {
    const picture = file
      ? make("img", { src: `thumbnail?id=${file.id}`, alt: file.name, loading: "lazy" })
      : "No photo";
    const onclick = () => {
      const photos = photosOf(this.#history.state);
      this.#history.record(showing(this.#history.state, photos, photos[index]));
    };
    return make("button", { type: "button", title: file?.name ?? "", onclick }, picture);
  }
}
