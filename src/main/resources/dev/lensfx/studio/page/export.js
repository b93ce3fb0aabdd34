// Saving the picture and its maps, and copying the code that makes the same file.

import { find, make, part } from "./dom.js";
import { errorNotice, notify, serverNotice, whileBusy } from "./messages.js";
import { render, request, Superseded, TAB } from "./server.js";
import { formOf, rendersAlike } from "./state.js";

/**
 * @typedef {import("./state.js").State} State
 * @typedef {import("./server.js").Facts} Facts
 * @typedef {import("./messages.js").Notice} Notice
 */

/** In milliseconds. */
const DOWNLOAD_LIFETIME = 60_000;
const CONFIRMATION = 1200;

export class Exporter {
  /** The last state that was rendered, and what the server said of it. @type {{state: State, facts: Facts} | undefined} */
  latest;
  #history;

  /** @param {import("./history.js").EditHistory} history */
  constructor(history) {
    this.#history = history;
    part("save").onclick = () => this.#save("save", "file");
    for (const view of ["depth-map", "depth-picture", "focus-mask"]) {
      part(`save-${view}`).onclick = () => this.#save(`save-${view}`, view);
    }
    part("cancel").onclick = () => request(`cancel?tab=${TAB}`, { method: "POST" });
    this.#copyOnClick("command");
    this.#copyOnClick("java");
    const size = find("size", HTMLSelectElement);
    size.onchange = () => history.record({ ...history.state, size: size.value });
  }

  show() {
    const { state } = this.#history;
    find("size", HTMLSelectElement).value = state.size;
    part("save").textContent = state.size ? `Save ${state.size} px` : "Save";
    part("save-focus-mask").toggleAttribute("disabled", !this.#hasStrokes("focus", "blur", "erase"));
    notify("export");
  }

  /** @param {string[]} modes */
  #hasStrokes(...modes) {
    return this.#history.state.strokes.some((stroke) => modes.includes(stroke.split(",", 1)[0]));
  }

  /**
   * @param {string} id Of the button. It is not disabled meanwhile, since it would lose the keyboard's focus.
   * @param {string} view
   */
  async #save(id, view) {
    const button = part(id);
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    part("cancel").hidden = !this.latest?.facts.clip;
    await whileBusy(async () => {
      const { state } = this.#history;
      try {
        const { facts, file } = await render(
          formOf(state, view, { tab: TAB, ...(state.size && { width: state.size, height: state.size }) }),
        );
        const link = make("a", { href: URL.createObjectURL(file), download: facts.name });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME);
        const unseen = facts.warnings.filter((warning) => !this.latest?.facts.warnings.includes(warning));
        if (view === "file") notify("export", ...unseen.map(serverNotice));
      } catch (failure) {
        if (!(failure instanceof Superseded)) notify("export", errorNotice(failure));
      }
    });
    button.ariaDisabled = null;
    part("cancel").hidden = true;
  }

  /** @param {"command" | "java"} kind */
  #copyOnClick(kind) {
    const button = part(`copy-${kind}`);
    const label = button.textContent;
    button.onclick = () =>
      whileBusy(async () => {
        const { state } = this.#history;
        try {
          // Safari allows the clipboard only straight after a click, so a request is the last resort.
          const { facts } =
            this.latest && rendersAlike(this.latest.state, state) ? this.latest : await render(formOf(state, "code"));
          await navigator.clipboard.writeText(facts[kind]);
          notify("export", ...this.#caveats(facts));
          button.style.minWidth = `${button.offsetWidth}px`;
          button.textContent = "Copied";
          setTimeout(() => Object.assign(button, { textContent: label }), CONFIRMATION);
        } catch (failure) {
          notify("export", { text: `Nothing was copied: ${errorNotice(failure).text}`, error: true });
        }
      });
  }

  /**
   * What it takes for the copied code to give the saved file.
   *
   * @param {Facts} facts
   * @returns {Notice[]}
   */
  #caveats(facts) {
    /** @type {Record<string, () => void>} */
    const actions = {};
    if (this.#hasStrokes("focus", "blur", "erase") && facts.command.includes("_focus-mask.png")) {
      actions["Save focus mask"] = () => this.#save("save-focus-mask", "focus-mask");
    }
    if (this.#hasStrokes("depth")) actions["Save depth map"] = () => this.#save("save-depth-map", "depth-map");
    const strokes = { text: "The code reads your strokes from files. Put them in the folder where it runs.", actions };
    const size = { text: "The code writes the full size. Only Save makes the picture smaller." };
    return [...(Object.keys(actions).length > 0 ? [strokes] : []), ...(this.#history.state.size ? [size] : [])];
  }
}
