// The notices over the picture, and whether the page is still working.

import { make, part } from "./dom.js";
import { schema } from "./server.js";
import { ROLES } from "./state.js";

/**
 * @typedef {{text: string, error?: boolean, actions?: Record<string, () => void>}} Notice
 * @typedef {"render" | "files" | "export"} Topic
 */

/** @type {Map<Topic, Notice[]>} */
const notices = new Map();
/** Warnings come again with every preview, and one that was closed stays closed for its photo. @type {Set<string>} */
const dismissed = new Set();
let photo = "";
let running = 0;

/** @param {string} id Of the photo that is shown from now on. */
export function warnFor(id) {
  photo = id;
}

/**
 * Replaces a topic's notices.
 *
 * @param {Topic} topic
 * @param {Notice[]} list
 */
export function notify(topic, ...list) {
  const wanted = list.filter((notice) => !dismissed.has(`${photo} ${notice.text}`));
  // A screen reader would read the same warning again.
  if (JSON.stringify(wanted) === JSON.stringify(notices.get(topic) ?? [])) return;
  notices.set(topic, wanted);
  part("messages").replaceChildren(...[...notices].flatMap(([own, all]) => all.map((notice) => card(own, notice))));
}

/**
 * @param {Topic} topic
 * @param {Notice} notice
 */
function card(topic, notice) {
  const actions = Object.entries(notice.actions ?? {}).map(([label, onclick]) =>
    make("button", { type: "button", onclick }, label),
  );
  const close = make("button", { type: "button", className: "quiet close", ariaLabel: "Dismiss" });
  close.onclick = () => {
    if (topic === "render" && !notice.error) dismissed.add(`${photo} ${notice.text}`);
    notify(topic, ...(notices.get(topic) ?? []).filter((other) => other !== notice));
  };
  const body = make("div", {}, make("p", {}, notice.text), ...actions);
  return make("div", notice.error ? { className: "error", role: "alert" } : {}, body, close);
}

/**
 * The server names a setting as the command line does. This names its control instead, and offers to go there.
 *
 * @param {string} message
 * @returns {Notice}
 */
export function serverNotice(message) {
  /** @type {Record<string, () => void>} */
  const actions = {};
  const text = message.replace(/(?<=^|[\s(])--([a-z-]+)(?![\w-]|\.\w)/g, (_, /** @type {string} */ name) => {
    const control = schema.controls.find((other) => other.name === name);
    if (!control) return name in ROLES ? `a ${ROLES[name].toLowerCase()}` : `“${name.replaceAll("-", " ")}”`;
    actions[`Go to ${control.title}`] = () => reveal(part(`option-${name}`));
    return `“${control.title}”`;
  });
  return { text, actions };
}

/** @param {HTMLElement} control */
function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
  if (part("export").contains(control)) part("export").showPopover();
  control.scrollIntoView({ block: "center" });
  control.focus();
}

/**
 * @param {unknown} failure
 * @returns {Notice}
 */
export const errorNotice = (failure) => ({
  ...serverNotice(failure instanceof Error ? failure.message : String(failure)),
  error: true,
});

/**
 * Marks the page as busy until this and all other such work has ended.
 *
 * @param {() => Promise<void>} work
 */
export async function whileBusy(work) {
  running++;
  document.body.ariaBusy = "true";
  try {
    await work();
  } finally {
    if (--running === 0) document.body.ariaBusy = "false";
  }
}
