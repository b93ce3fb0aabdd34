// Requests to the studio, and what the page shows while it waits for them.

import { find, part } from "./dom.js";

/**
 * @typedef {Record<string, string>} Options By the command line's names, as a user would type them.
 * @typedef {[number, number]} Point In fractions of the picture's width and height.
 * @typedef {{counts: number[], values: string[], metres: boolean, from: number, to: number}} DepthRange
 * @typedef {{name: string, width: number, height: number, depthSource: string, notes: Options, warnings: string[],
 *   command: string, java: string, defaults: Options, focus?: Point, range?: DepthRange, clip?: Clip,
 *   line?: Point[], parsed: Options, disabled: Options, waiting: Options, moved: string[]}} Facts
 * @typedef {{numbers: number[], seconds: number[], start: Point}} Clip Each frame's time, and the first one's focus.
 * @typedef {{facts: Facts, file: Blob}} Answer
 * @typedef {{id: string, name: string, role: string}} StoredFile
 * @typedef {{name: string, title: string, panel: string, topic: string, help: string, label: string, flag: boolean,
 *   auto: boolean, words: string[], default: string, presets: Record<string, Options>, excludes: string[],
 *   perPhoto: boolean, forClips: boolean, methods: string[], slider?: number[], zero?: boolean}} Control
 * @typedef {{controls: Control[], options: Options, files: StoredFile[], limit: number, method: string, swatches: Record<string, Options | undefined>,
 *   shapes: {name: string, options: Options, icon: string}[],
 *   amount: {radii: string[], focalLength: string, fNumber: string},
 *   focus: {point: string, subject: string, band: string, line: string, all: string[]}}} Schema
 */

const SUPERSEDED = 409;
const NO_DEPTH = 424;
/** In milliseconds. A shorter wait shows no progress. */
const PROGRESS_INTERVAL = 400;
/** In milliseconds, after each failed try of a request. */
const RETRY_PAUSES = [200, 1000];

/** Tells this tab's requests from those of other tabs, which they must not cancel. */
export const TAB = crypto.randomUUID();

/** A newer request of this tab has cancelled this one. */
export class Superseded extends Error {}

/** The photo has no depth map, and none could be estimated. */
export class NoDepth extends Error {}

let pending = 0;
let poller = 0;

async function showProgress() {
  const activity = await fetch("activity").then(
    (response) => response.json(),
    () => null,
  );
  if (pending === 0 || !activity) return;
  const progress = find("progress", HTMLProgressElement);
  part("doing").textContent = `${activity.text || "working"}…`;
  if (activity.share < 0) progress.removeAttribute("value");
  else progress.value = activity.share;
  part("busy").classList.toggle("downloading", activity.download === true);
  part("busy").hidden = false;
}

/**
 * No request changes anything that another depends on, so each can be sent again.
 *
 * @param {string} path
 * @param {RequestInit} [init]
 */
async function fetchAgain(path, init) {
  for (const pause of RETRY_PAUSES) {
    const response = await fetch(path, init).catch(() => null);
    if (response) return response;
    await new Promise((wake) => setTimeout(wake, pause));
  }
  return fetch(path, init);
}

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
export async function request(path, init) {
  if (pending++ === 0) poller = setInterval(showProgress, PROGRESS_INTERVAL);
  try {
    const response = await fetchAgain(path, init).catch(() => {
      throw new Error("the studio has stopped; start it again with lensfx studio");
    });
    if (response.status === SUPERSEDED) throw new Superseded();
    if (!response.ok) throw new (response.status === NO_DEPTH ? NoDepth : Error)(await response.text());
    return new Uint8Array(await response.arrayBuffer());
  } finally {
    if (--pending === 0) {
      clearInterval(poller);
      part("busy").hidden = true;
    }
  }
}

/** @param {Uint8Array} bytes */
const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

/** What the server says of its settings and of the command line. @type {Schema} */
export const schema = parse(await request("start"));

/**
 * The answer is a line of JSON, and then a file.
 *
 * @param {URLSearchParams} form
 * @returns {Promise<Answer>}
 */
export async function render(form) {
  const bytes = await request("render", { method: "POST", body: form });
  const end = bytes.indexOf(10);
  return { facts: parse(bytes.subarray(0, end)), file: new Blob([bytes.subarray(end + 1)]) };
}

/**
 * @param {string[][]} files
 * @returns {Promise<Record<string, {role: string, photo: string}>>}
 */
export const pair = async (files) => parse(await request("pair", { method: "POST", body: new URLSearchParams(files) }));

/**
 * @param {File} file
 * @returns {Promise<StoredFile>}
 */
export async function upload(file) {
  if (file.size > schema.limit * 1e6) {
    throw new Error(`${file.name} is over the limit of ${schema.limit} MB for uploads; name it on the command line`);
  }
  return parse(await request(`upload?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file }));
}
