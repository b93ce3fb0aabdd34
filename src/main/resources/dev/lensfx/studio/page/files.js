// Opening, dropping and pasting files, and the list that shows the role of each.

import { find, make, part } from "./dom.js";
import { errorNotice, notify, whileBusy } from "./messages.js";
import { request, upload } from "./server.js";
import { fileOf, UNUSED, withFiles } from "./state.js";

/**
 * @typedef {import("./server.js").StoredFile} StoredFile
 * @typedef {import("./history.js").EditHistory} EditHistory
 */

/** @type {Record<string, string>} */
const ROLES = {
  photo: "Photo",
  depth: "Depth map",
  matte: "Matte",
  "focus-mask": "Focus mask",
  mask: "Blur mask",
  [UNUSED]: "Not used",
};
const SAMPLE = ["chess.jpg", "chess-depth.png"];

/**
 * A blur mask takes the place of the depth, so a photo has only one of the two.
 *
 * @param {string} role
 */
const slotOf = (role) => (role === "mask" ? "depth" : role);

/**
 * Adds files. An earlier file that had the role of one of them is no longer used.
 *
 * @param {StoredFile[]} files
 * @param {StoredFile[]} added
 */
function adding(files, added) {
  let all = files;
  for (const file of added) {
    const isRival = (/** @type {StoredFile} */ other) =>
      !other.waiting === !file.waiting && slotOf(other.role) === slotOf(file.role);
    all = [...all.map((other) => (isRival(other) ? { ...other, role: UNUSED, waiting: false } : other)), file];
  }
  return all;
}

export class FilePanel {
  #history;
  #lacksDepth;
  #picker = find("files", HTMLInputElement);
  #pickedRole = "";
  #listed = "";

  /**
   * @param {EditHistory} history
   * @param {() => boolean} lacksDepth Whether the open photo's depth could not be estimated.
   */
  constructor(history, lacksDepth) {
    this.#history = history;
    this.#lacksDepth = lacksDepth;
    for (const [id, role] of Object.entries({ open: "", choose: "", "add-depth": "depth", "add-matte": "matte" })) {
      part(id).onclick = () => this.choose(role);
    }
    this.#picker.onchange = () => this.#open([...(this.#picker.files ?? [])], this.#pickedRole);
    part("sample").onclick = () =>
      whileBusy(async () =>
        this.#open(await Promise.all(SAMPLE.map(async (name) => new File([await request(name)], name)))),
      );
    document.onpaste = (event) => this.#open([...(event.clipboardData?.files ?? [])]);
    document.ondragover = (event) => {
      event.preventDefault();
      part("stage").classList.add("dropping");
    };
    document.ondragleave = () => part("stage").classList.remove("dropping");
    document.ondrop = (event) => {
      event.preventDefault();
      part("stage").classList.remove("dropping");
      this.#open([...(event.dataTransfer?.files ?? [])]);
    };
  }

  /** @param {string} role Of the one file to choose; empty to guess the roles of several. */
  choose(role) {
    this.#pickedRole = role;
    Object.assign(this.#picker, { value: "", multiple: role === "" }).click();
  }

  show() {
    const { files } = this.#history.state;
    if (JSON.stringify(files) === this.#listed) return;
    this.#listed = JSON.stringify(files);
    const focused = document.activeElement?.id ?? "";
    part("files-section").hidden = files.length === 0;
    part("file-list").replaceChildren(...files.map((file) => this.#row(file)));
    document.getElementById(focused)?.focus();
    notify("files");
  }

  /**
   * @param {File[]} files
   * @param {string} [role]
   */
  async #open(files, role) {
    if (files.length === 0) return;
    await whileBusy(async () => {
      try {
        const stored = [];
        for (const file of files) stored.push(await upload(file));
        notify("files");
        if (role) this.#use({ ...stored[0], role });
        else this.#place(stored);
      } catch (failure) {
        notify("files", errorNotice(failure));
      }
    });
  }

  /**
   * Gives dropped files their roles. Maps without a photo go to the open one only if their names say so.
   *
   * @param {StoredFile[]} dropped
   */
  #place(dropped) {
    const { state } = this.#history;
    const open = fileOf(state, "photo");
    const isOfOpenPhoto = (/** @type {StoredFile} */ file) =>
      file.stem === open?.stem || (file.stem === "" && this.#lacksDepth());
    const photo =
      dropped.find((file) => file.besidePhoto === "photo") ??
      dropped.find((file) => file.role === "photo" && !isOfOpenPhoto(file));
    const others = dropped
      .filter((file) => file !== photo)
      .map((file) => ({ ...file, role: file.besidePhoto === "photo" ? UNUSED : file.besidePhoto }));
    if (photo) {
      const waiting = state.files.filter((file) => file.waiting || (!open && file.role !== UNUSED));
      this.#record(adding([photo], [...waiting.map((file) => ({ ...file, waiting: false })), ...others]));
      return;
    }
    const maps = others.map((file) => ({ ...file, waiting: !isOfOpenPhoto(file) }));
    this.#record(adding(state.files, maps));
    const held = maps.filter((file) => file.waiting);
    notify(
      "files",
      ...held.map((file) => ({
        text: `${file.name} is kept as the ${ROLES[file.role].toLowerCase()} of the next photo that you open.`,
        actions: open ? { [`Use it for ${open.name}`]: () => this.#use(file) } : {},
      })),
    );
  }

  /** @param {StoredFile} file */
  #use(file) {
    const rest = this.#history.state.files.filter((other) => other.id !== file.id);
    this.#record(adding(rest, [{ ...file, waiting: false }]));
  }

  /**
   * The file that had this role gets the other's old one, which mends a photo and a map that were mixed up.
   *
   * @param {StoredFile} file
   * @param {string} role
   */
  #assign(file, role) {
    const isRival = (/** @type {StoredFile} */ other) =>
      role !== UNUSED && !other.waiting && slotOf(other.role) === slotOf(role);
    this.#record(
      this.#history.state.files.map((other) => {
        if (other.id === file.id) return { ...file, role, waiting: false };
        return isRival(other) ? { ...other, role: file.waiting ? UNUSED : file.role } : other;
      }),
    );
  }

  /** @param {StoredFile[]} files */
  #record(files) {
    this.#history.record(withFiles(this.#history.state, files, this.#lacksDepth()));
  }

  /** @param {StoredFile} file */
  #row(file) {
    const choices = Object.entries(ROLES).map(([role, label]) => new Option(label, role, false, role === file.role));
    const role = make("select", { id: `role-${file.id}`, ariaLabel: `Role of ${file.name}` }, ...choices);
    role.onchange = () => this.#assign(file, role.value);
    const remove = make("button", { type: "button", className: "quiet close", ariaLabel: `Remove ${file.name}` });
    remove.onclick = () => this.#record(this.#history.state.files.filter((other) => other.id !== file.id));
    const row = make("li", {}, make("span", { title: file.name }, file.name), role, remove);
    if (file.waiting) {
      const use = make("button", { type: "button", className: "quiet", onclick: () => this.#use(file) }, "Use now");
      row.append(make("p", { className: "hint" }, "Kept for the next photo.", use));
    }
    return row;
  }
}
