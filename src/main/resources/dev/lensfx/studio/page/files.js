// The ways to open files, and the list that shows the role of each.
import { find, make, part } from "./dom.js";
import { filesOf, placing, slotOf, uploadAll, using } from "./drops.js";
import { errorNotice, notify, whileBusy } from "./messages.js";
import { closing } from "./photos.js";
import { request } from "./server.js";
import { fileOf, ROLES, SHAPE, UNUSED, withFiles } from "./state.js";

/**
 * @typedef {import("./server.js").StoredFile} StoredFile
 * @typedef {import("./drops.js").Dropped} Dropped
 */

const SAMPLE = ["chess.jpg", "chess-depth.png"];

/** @param {Iterable<File>} files */
const loose = async (files) => [...files].map((file) => ({ file, folder: "" }));

export class FilePanel {
  #history;
  #lacksDepth;
  #picker = find("files", HTMLInputElement);
  #pickedRole = "";
  #listed = "";
  /** Drops are taken in one after the other, however long each takes. */
  #queue = Promise.resolve();

  /**
   * @param {import("./history.js").EditHistory} history
   * @param {() => boolean} lacksDepth Whether the shown photo has no depth, or still waits for it.
   */
  constructor(history, lacksDepth) {
    this.#history = history;
    this.#lacksDepth = lacksDepth;
    const buttons = { open: "", choose: "", "add-depth": "depth", "add-matte": "matte", "add-shape": SHAPE };
    for (const [id, role] of Object.entries(buttons)) part(id).onclick = () => this.choose(role);
    this.#picker.onchange = () => this.#open(loose(this.#picker.files ?? []), this.#pickedRole);
    part("sample").onclick = () =>
      this.#open(Promise.all(SAMPLE.map(async (name) => new File([await request(name)], name))).then(loose));
    document.onpaste = (event) => this.#open(loose(event.clipboardData?.files ?? []));
    document.ondragover = (event) => {
      event.preventDefault();
      part("stage").classList.add("dropping");
    };
    document.ondragleave = () => part("stage").classList.remove("dropping");
    document.ondrop = (event) => {
      event.preventDefault();
      part("stage").classList.remove("dropping");
      this.#open(filesOf(event.dataTransfer));
    };
  }

  /** @param {string} role Of the one file to choose; empty to guess the roles of several. */
  choose(role) {
    this.#pickedRole = role;
    Object.assign(this.#picker, { value: "", multiple: role === "" }).click();
  }

  show() {
    const { files, spare } = this.#history.state;
    if (JSON.stringify([files, spare]) === this.#listed) return;
    this.#listed = JSON.stringify([files, spare]);
    const focused = document.activeElement?.id ?? "";
    part("files-section").hidden = files.length + spare.length === 0;
    part("file-list").replaceChildren(...[...files, ...spare].map((file) => this.#row(file)));
    document.getElementById(focused)?.focus();
    notify("files");
  }

  /**
   * @param {Promise<Dropped[]>} dropped
   * @param {string} [role]
   */
  #open(dropped, role) {
    const takeIn = async () => {
      const { stored, notices } = await uploadAll(await dropped);
      if (stored.length > 0 && role) this.#use({ ...stored[0].file, role });
      else if (stored.length > 0)
        this.#history.record((await placing(stored, this.#history.state))(this.#history.state));
      const isNew = (/** @type {StoredFile} */ file) =>
        file.role !== SHAPE && stored.some((own) => own.file.id === file.id);
      const unpaired = this.#history.state.spare.filter(isNew);
      // A map that comes alone to a photo without depth is meant for that photo.
      if (unpaired.length === 1 && stored.length === 1 && this.#lacksDepth()) this.#use(unpaired[0]);
      if (stored.length + notices.length > 0)
        notify(
          "files",
          ...notices,
          ...this.#history.state.spare.filter(isNew).map((file) => this.#waitingNotice(file)),
        );
    };
    this.#queue = this.#queue.then(takeIn).catch((failure) => notify("files", errorNotice(failure)));
    whileBusy(() => this.#queue);
  }

  /**
   * @param {StoredFile} file
   * @returns {import("./messages.js").Notice}
   */
  #waitingNotice(file) {
    const open = fileOf(this.#history.state, "photo");
    return {
      text: `${file.name} is kept as the ${ROLES[file.role].toLowerCase()} of the next photo that you open.`,
      actions: open ? { [`Use it for ${open.name}`]: () => this.#use(file) } : {},
    };
  }

  /** @param {StoredFile} file */
  #use(file) {
    this.#history.record(using(this.#history.state, file, this.#lacksDepth()));
  }

  /**
   * The file that had this role gets the other's old one, which mends a photo and a map that were mixed up.
   *
   * @param {StoredFile} file
   * @param {string} role
   */
  #assign(file, role) {
    const { state } = this.#history;
    if (role === SHAPE || state.spare.some((other) => other.id === file.id)) {
      this.#use({ ...file, role });
      return;
    }
    const swapped = state.files.map((other) => {
      if (other.id === file.id) return { ...file, role };
      return role !== UNUSED && slotOf(other.role) === slotOf(role) ? { ...other, role: file.role } : other;
    });
    this.#history.record(withFiles(state, swapped, this.#lacksDepth()));
  }

  /** @param {StoredFile} file */
  #remove(file) {
    const { state } = this.#history;
    const without = (/** @type {StoredFile[]} */ files) => files.filter((other) => other.id !== file.id);
    this.#history.record(
      file.role === "photo"
        ? closing(state)
        : withFiles({ ...state, spare: without(state.spare) }, without(state.files)),
    );
  }

  /** @param {StoredFile} file */
  #row(file) {
    const choices = Object.entries(ROLES).map(([role, label]) => new Option(label, role, false, role === file.role));
    const role = make("select", { id: `role-${file.id}`, ariaLabel: `Role of ${file.name}` }, ...choices);
    role.onchange = () => this.#assign(file, role.value);
    const remove = make("button", { type: "button", className: "quiet close", ariaLabel: `Remove ${file.name}` });
    remove.onclick = () => this.#remove(file);
    const row = make("li", {}, make("span", { title: file.name }, file.name), role, remove);
    if (file.role !== SHAPE && this.#history.state.spare.includes(file)) {
      const use = make("button", { type: "button", className: "quiet", onclick: () => this.#use(file) }, "Use now");
      row.append(make("p", { className: "hint" }, "Kept for the next photo.", use));
    }
    return row;
  }
}
