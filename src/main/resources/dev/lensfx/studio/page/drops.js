// Taking in files that are dropped, pasted or chosen. The server says which belong together.
import { errorNotice } from "./messages.js";
import { photosOf, showing } from "./photos.js";
import { pair, upload } from "./server.js";
import { fileOf, SHAPE, UNUSED, withFiles } from "./state.js";

/**
 * @typedef {import("./server.js").StoredFile} StoredFile
 * @typedef {import("./state.js").State} State
 * @typedef {{file: File, folder: string}} Dropped
 */

const MOST_FILES = 500;

/**
 * A blur mask takes the place of the depth, so a photo has only one of the two.
 *
 * @param {string} role
 */
export const slotOf = (role) => (role === "mask" ? "depth" : role);

/**
 * Adds a file. An earlier one that had its role is no longer used.
 *
 * @param {StoredFile[]} files
 * @param {StoredFile} added
 */
export const adding = (files, added) => [
  ...files
    .filter((file) => file.id !== added.id)
    .map((file) => (slotOf(file.role) === slotOf(added.role) ? { ...file, role: UNUSED } : file)),
  added,
];

/**
 * Gives a file to the shown photo, or a bokeh shape to all photos.
 *
 * @param {State} state
 * @param {StoredFile} file
 * @param {boolean} refocus
 */
export function using(state, file, refocus) {
  const isShape = file.role === SHAPE;
  const spare = state.spare.filter((other) => other.id !== file.id && !(isShape && other.role === SHAPE));
  const files = isShape ? state.files.filter((other) => other.id !== file.id) : adding(state.files, file);
  return withFiles({ ...state, spare: isShape ? [...spare, file] : spare }, files, refocus);
}

/**
 * The files of a drop, with those in its folders. It must be called during the event, after which the items are gone.
 *
 * @param {DataTransfer | null} transfer
 */
export async function filesOf(transfer) {
  /** @type {Dropped[]} */
  const found = [];
  const items = [...(transfer?.items ?? [])].map((item) => ({
    entry: item.webkitGetAsEntry(),
    file: item.getAsFile(),
  }));
  for (const { entry, file } of items) {
    if (entry?.isDirectory) await walk(/** @type {FileSystemDirectoryEntry} */ (entry), found);
    else if (file) found.push({ file, folder: "" });
  }
  return found;
}

/**
 * @param {FileSystemDirectoryEntry} folder
 * @param {Dropped[]} found
 */
async function walk(folder, found) {
  const reader = folder.createReader();
  /** @returns {Promise<FileSystemEntry[]>} */
  const some = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await some(); entries.length > 0 && found.length <= MOST_FILES; entries = await some()) {
    for (const entry of entries.filter(({ name }) => !name.startsWith(".") && name !== "__MACOSX")) {
      if (entry.isDirectory) await walk(/** @type {FileSystemDirectoryEntry} */ (entry), found);
      else
        found.push({
          folder: folder.fullPath,
          file: await new Promise((resolve, reject) =>
            /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
          ),
        });
    }
  }
}

/**
 * One file that cannot be read does not stop the others.
 *
 * @param {Dropped[]} dropped
 */
export async function uploadAll(dropped) {
  if (dropped.length > MOST_FILES)
    throw new Error(`a drop takes at most ${MOST_FILES} files; for more, use lensfx dof`);
  const stored = [];
  const notices = [];
  for (const { file, folder } of dropped.toSorted((one, other) =>
    one.file.name.localeCompare(other.file.name, "en", { numeric: true }),
  )) {
    try {
      stored.push({ file: await upload(file), folder });
    } catch (failure) {
      notices.push(errorNotice(failure));
    }
  }
  const more = notices.length > 3 ? [{ text: `${notices.length - 3} more files were left out.` }] : [];
  return { stored, notices: [...notices.slice(0, 3), ...more] };
}

/**
 * Asks the server what these files are, and returns the step that puts them into any state.
 *
 * @param {{file: StoredFile, folder: string}[]} stored
 * @param {State} now
 */
export async function placing(stored, now) {
  const waiting = now.spare.filter((file) => file.role !== SHAPE);
  const answers = await pair([
    ...stored.map(({ file, folder }) => ["dropped", `${file.id}/${folder}`]),
    ...waiting.map((file) => ["waiting", file.id]),
    ...[now, ...now.others].map((photo) => ["open", fileOf(photo, "photo")?.id ?? ""]),
  ]);
  const files = [...stored.map(({ file }) => ({ ...file, role: answers[file.id].role })), ...waiting];
  return (/** @type {State} */ before) => {
    const opened = files
      .filter((file) => file.role === "photo")
      .map((file) => ({ files: [file], options: {}, strokes: [] }));
    // The options of the command line are for the first photo, if it has named none.
    if (opened[0] && before.files.length === 0) opened[0].options = photosOf(before)[before.index].options;
    let state = opened.length > 0 ? showing(before, [...photosOf(before), ...opened], opened[0]) : before;
    const { index } = state;
    for (const file of files.filter(({ role }) => role !== "photo")) {
      const photos = photosOf(state);
      const owner = photos.find((photo) => fileOf(photo, "photo")?.id === answers[file.id]?.photo);
      const isNew = opened.some((photo) => photo.files[0].id === answers[file.id]?.photo);
      if (file.role === SHAPE) state = using(state, file, false);
      else if (owner)
        state = {
          ...using(showing(state, photos, owner), file, false),
          ...(isNew && { options: showing(state, photos, owner).options }),
        };
      else if (!waiting.includes(file)) state = { ...state, spare: [...state.spare, file] };
    }
    const photos = photosOf(state);
    return showing(state, photos, photos[index]);
  };
}
