// Saving the picture and its maps, and copying the code that makes the same file.

import { find, make, part } from "./dom.js";
import { errorNotice, notify, serverNotice, whileBusy } from "./messages.js";
import { photosOf, showing } from "./photos.js";
import { render, request, Superseded, TAB } from "./server.js";
import { fileOf, formOf, rendersAlike } from "./state.js";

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
    for (const view of ["depth-map", "depth-picture", "focus-mask", "depth-paint"]) {
      part(`save-${view}`).onclick = () => this.#save(`save-${view}`, view);
    }
    part("save-all").onclick = () => {
      const photos = photosOf(history.state);
      this.#save(
        "save-all",
        "file",
        photos.map((photo) => showing(history.state, photos, photo)),
      );
    };
    part("cancel").onclick = () => request(`cancel?tab=${TAB}`, { method: "POST" });
    this.#copyOnClick("command");
    this.#copyOnClick("java");
    const size = find("size", HTMLSelectElement);
    size.onchange = () => history.record({ ...history.state, size: size.value });
  }

  /** @param {number} longerSide Of the shown photo, which is never enlarged. */
  show(longerSide) {
    const { state } = this.#history;
    const size = find("size", HTMLSelectElement);
    size.value = state.size;
    for (const option of size.options) option.disabled = Number(option.value) >= longerSide && option.value !== "";
    part("save").textContent =
      state.size && Number(state.size) < longerSide && !document.body.matches(".clip")
        ? `Save ${state.size} px`
        : "Save";
    part("save-depth-paint").toggleAttribute("disabled", !this.#hasStrokes("depth"));
    part("save-focus-mask").toggleAttribute("disabled", !this.#hasStrokes("focus", "blur", "erase"));
  }

  /** @param {string[]} modes */
  #hasStrokes(...modes) {
    return this.#history.state.strokes.some((stroke) => modes.includes(stroke.split(",", 1)[0]));
  }

  /**
   * @param {string} id Of the button. It is not disabled meanwhile, since it would lose the keyboard's focus.
   * @param {string} view
   * @param {State[]} states One for each file.
   */
  async #save(id, view, states = [this.#history.state]) {
    const button = part(id);
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    part("busy").classList.toggle("saving", this.latest?.facts.clip !== undefined);
    await whileBusy(async () => {
      const notices = [];
      for (const state of states) {
        const said = await this.#download(state, view);
        const photo = states.length > 1 ? `${fileOf(state, "photo")?.name}: ` : "";
        notices.push(...said.map((notice) => ({ ...notice, text: photo + notice.text })));
      }
      if (view === "file" || notices.length > 0) notify("export", ...notices);
    });
    button.ariaDisabled = null;
    part("busy").classList.remove("saving");
  }

  /**
   * @param {State} state
   * @param {string} view
   * @returns {Promise<Notice[]>} What the preview has not said already.
   */
  async #download(state, view) {
    try {
      const size = state.size ? { width: state.size, height: state.size } : undefined;
      const { facts, file } = await render(formOf(state, view, { tab: TAB, ...size }));
      const link = make("a", { href: URL.createObjectURL(file), download: facts.name });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME);
      const seen = this.latest && rendersAlike(this.latest.state, state) ? this.latest.facts.warnings : [];
      return facts.warnings.filter((warning) => !seen.includes(warning)).map(serverNotice);
    } catch (failure) {
      return failure instanceof Superseded ? [] : [errorNotice(failure)];
    }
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
    if (facts.command.includes("--depth-paint"))
      actions["Save depth paint"] = () => this.#save("save-depth-paint", "depth-paint");
    const strokes = { text: "The code reads your strokes from files. Put them in the folder where it runs.", actions };
    const size = { text: "The code writes the full size. Only Save makes the picture smaller." };
    const moved = facts.moved.map((name) => ({
      text: `Two files have one name, so the code looks for one as ${name}.`,
    }));
    return [
      ...(Object.keys(actions).length > 0 ? [strokes] : []),
      ...moved,
      ...(this.#history.state.size ? [size] : []),
    ];
  }
}
