// Requests to the studio, and what the page shows while it waits for them.

import { find, part } from "./dom.js";

/**
 * @typedef {Record<string, string>} Options
 * @typedef {{counts: number[], values: string[], metres: boolean, from: number, to: number}} DepthRange
 * @typedef {{photo: string, name: string, width: number, height: number, notes: Options, warnings: string[],
 *   values: Options, command: string, java: string, range?: DepthRange}} Facts
 * @typedef {{facts: Facts, file: Blob}} Answer
 */

const SUPERSEDED = 409;
/** A shorter wait, in milliseconds, is not worth a message. */
const PATIENCE = 400;

export class Superseded extends Error {}

let waiting = 0;
let watcher = 0;

async function watch() {
  const activity = await fetch("activity").then(
    (response) => response.json(),
    () => null,
  );
  if (waiting === 0 || !activity) return;
  const progress = find("progress", HTMLProgressElement);
  part("doing").textContent = `${activity.text || "working"}…`;
  if (activity.share < 0) progress.removeAttribute("value");
  else progress.value = activity.share;
  part("busy").hidden = false;
}

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
export async function ask(path, init) {
  if (waiting++ === 0) watcher = setInterval(watch, PATIENCE);
  try {
    const response = await fetch(path, init).catch(() => {
      throw new Error("the studio has stopped; start it again with lensfx studio");
    });
    if (response.status === SUPERSEDED) throw new Superseded();
    if (!response.ok) throw new Error(await response.text());
    return new Uint8Array(await response.arrayBuffer());
  } finally {
    if (--waiting === 0) {
      clearInterval(watcher);
      part("busy").hidden = true;
    }
  }
}

/**
 * An answer is a line of JSON, and then a file.
 *
 * @param {"render" | "open"} path
 * @param {URLSearchParams} form
 * @returns {Promise<Answer>}
 */
export async function answerTo(path, form) {
  const bytes = await ask(path, { method: "POST", body: form });
  const end = bytes.indexOf(10);
  return {
    facts: JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))),
    file: new Blob([bytes.subarray(end + 1)]),
  };
}

/**
 * @param {string} role
 * @param {File} file
 */
export const upload = (role, file) =>
  ask(`upload?${new URLSearchParams({ role, name: file.name })}`, { method: "POST", body: file });
