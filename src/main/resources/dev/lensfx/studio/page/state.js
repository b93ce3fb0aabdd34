// All that the user has done, as one immutable value, and the functions that make the next one.

import { schema } from "./server.js";

/**
 * @typedef {import("./server.js").Options} Options
 * @typedef {import("./server.js").StoredFile} StoredFile
 * @typedef {object} Photo
 * @property {StoredFile[]} files The picture and its maps.
 * @property {Options} options
 * @property {string[]} strokes Each as the server reads it: mode, radius, feather, and the points.
 * @typedef {object} Desk
 * @property {Photo[]} others The photos that are not shown, each with its own options alone.
 * @property {number} index The shown photo's place among them.
 * @property {StoredFile[]} spare The bokeh's shape, and maps whose photo has not come yet.
 * @property {string} size The longer side of the saved picture in pixels, or empty for the full size.
 * @typedef {Photo & Desk} State The shown photo, whose options include those that all photos share.
 */

/** The role of a file that is listed and not used. */
export const UNUSED = "unused";
export const SHAPE = "shape";

/** @type {Record<string, string>} */
export const ROLES = {
  photo: "Photo",
  depth: "Depth map",
  matte: "Matte",
  "focus-mask": "Focus mask",
  mask: "Blur mask",
  [SHAPE]: "Bokeh shape",
  [UNUSED]: "Not used",
};

const controls = new Map(schema.controls.map((control) => [control.name, control]));

/** @type {Options} */
let photoDefaults = {};

/** @param {Options} defaults Those that the server has chosen for the open photo. */
export function setPhotoDefaults(defaults) {
  photoDefaults = defaults;
}

/** The index of the clip's frame that is shown. It is no edit, so undo leaves it. */
let frame = 0;

/** @param {number} index */
export function setFrame(index) {
  frame = index;
}

/** @type {State} */
export const initialState = {
  files: schema.files.filter((file) => file.role !== SHAPE),
  options: schema.options,
  strokes: [],
  others: [],
  index: 0,
  spare: schema.files.filter((file) => file.role === SHAPE),
  size: "",
};

/** @param {string} name */
export const isPerPhoto = (name) => controls.get(name)?.perPhoto ?? true;

/**
 * @param {Photo} photo
 * @param {string} role
 */
export const fileOf = (photo, role) => photo.files.find((file) => file.role === role);

/**
 * What a setting is without an option of its own: a chosen preset's value, or else the default.
 *
 * @param {Options} options
 * @param {string} name
 */
export function defaultOf(options, name) {
  const presets = schema.controls.map((control) => control.presets[options[control.name]]?.[name]);
  return presets.find((value) => value !== undefined) ?? photoDefaults[name] ?? controls.get(name)?.default ?? "";
}

/**
 * @param {Options} options
 * @param {string} name
 */
export const effectiveValue = (options, name) => options[name] ?? defaultOf(options, name);

/**
 * Whether the chosen blur method has this setting. The others keep their values, and are not sent.
 *
 * @param {Options} options
 * @param {string} name
 */
export function applies(options, name) {
  const methods = controls.get(name)?.methods ?? [];
  return methods.length === 0 || methods.includes(effectiveValue(options, schema.method));
}

/**
 * @param {State} state
 * @param {Options} changes An empty text removes an option.
 * @returns {State}
 */
export function withOptions(state, changes) {
  const excluded = Object.keys(changes).flatMap((name) => (changes[name] ? (controls.get(name)?.excludes ?? []) : []));
  const kept = Object.entries({ ...state.options, ...changes }).filter(
    ([name, text]) => text !== "" && !excluded.includes(name),
  );
  return { ...state, options: Object.fromEntries(kept) };
}

/**
 * Takes away what was said of the old files and would be wrong for the new. The lens stays.
 *
 * @param {State} state
 * @param {StoredFile[]} files
 * @param {boolean} [refocus] Whether to return to the automatic focus in any case.
 * @returns {State}
 */
export function withFiles(state, files, refocus = false) {
  const next = { ...state, files };
  const changed = (/** @type {string} */ role) => fileOf(state, role)?.id !== fileOf(next, role)?.id;
  if (!fileOf(state, "photo")) return next;
  if (changed("photo")) next.strokes = [];
  if (refocus || ["photo", "depth", "mask"].some(changed)) {
    next.options = Object.fromEntries(Object.entries(state.options).filter(([name]) => !isPerPhoto(name)));
  }
  return next;
}

/**
 * A request for a view of this state. It says everything, so the server keeps nothing of a tab.
 *
 * @param {State} state
 * @param {string} view
 * @param {Record<string, string>} [fields]
 */
export function formOf(state, view, fields = {}) {
  const form = new URLSearchParams({ view, ...fields });
  for (const file of [...state.files, ...state.spare.filter(({ role }) => role === SHAPE)]) {
    if (file.role !== UNUSED) form.set(file.role, file.id);
  }
  if (frame > 0) form.set("frame", String(frame));
  if (view === "original") return form;
  for (const name of controls.keys()) {
    if (name in state.options && applies(state.options, name)) form.set(`--${name}`, state.options[name]);
  }
  for (const stroke of state.strokes) form.append("stroke", stroke);
  return form;
}

/**
 * Whether two states give the same picture and the same command.
 *
 * @param {State} one
 * @param {State} other
 */
export const rendersAlike = (one, other) => String(formOf(one, "result")) === String(formOf(other, "result"));
