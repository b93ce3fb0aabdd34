// Connects the parts of the page. Every edit records a new state, and everything shown follows from the present one.

import { buildControls, setVerdict } from "./controls.js";
import { isPressed, part, press } from "./dom.js";
import { Exporter } from "./export.js";
import { FilePanel } from "./files.js";
import { Gestures } from "./gestures.js";
import { Histogram } from "./histogram.js";
import { EditHistory } from "./history.js";
import { errorNotice, notify, serverNotice, warnFor } from "./messages.js";
import { Strip } from "./photos.js";
import { Renderer } from "./renderer.js";
import { NoDepth, schema } from "./server.js";
import { placeAt, Stage } from "./stage.js";
import { fileOf, initialState, rendersAlike, SHAPE, setPhotoDefaults, withOptions } from "./state.js";
import { Timeline } from "./timeline.js";
import { Tools } from "./tools.js";
import { Viewport } from "./viewport.js";

/**
 * @typedef {import("./server.js").Facts} Facts
 * @typedef {import("./state.js").State} State
 */

const AUTO_FOCUS = Object.fromEntries(schema.focus.all.map((name) => [name, ""]));
/** In milliseconds. */
const RESIZE_PAUSE = 200;

/** In pixels; 0 until the photo has been read. */
let longerSide = 0;
let lacksDepth = false;
/** @type {string | undefined} */
let openPhoto;

const history = new EditHistory(initialState, showState);
const stage = new Stage();
const viewport = new Viewport((settled) => {
  tools.draw();
  renderer.update(settled);
});
const tools = new Tools(
  viewport,
  focusAt,
  (stroke) => history.record({ ...history.state, strokes: [...history.state.strokes, stroke] }),
  (ends) => {
    tools.line = ends;
    change({
      ...AUTO_FOCUS,
      [schema.focus.line]: ends
        .flat()
        .map((place) => `${(100 * place).toFixed(1)}%`)
        .join(","),
    });
  },
);
const gestures = new Gestures(viewport, tools, () => renderer.update(true));
const renderer = new Renderer(() => history.state, stage, viewport, { opened, rendered, failed });
const histogram = new Histogram((band) => change({ ...AUTO_FOCUS, [schema.focus.band]: band }, "histogram"));
const files = new FilePanel(history, () => lacksDepth || part("busy").matches(".downloading:not([hidden])"));
const strip = new Strip(history);
const timeline = new Timeline(history, stage, () => renderer.redraw());
const exporter = new Exporter(history);
const showControls = buildControls(change);

/**
 * @param {import("./server.js").Options} changes
 * @param {string} [gesture]
 */
function change(changes, gesture) {
  history.record(withOptions(history.state, changes), gesture);
}

/**
 * @param {import("./server.js").Point} point
 * @param {boolean} wholeSubject
 */
function focusAt(point, wholeSubject) {
  const pixel = viewport.size.map((length, axis) => Math.min(length - 1, Math.floor(point[axis] * length)));
  placeAt(part("mark"), point);
  part("mark").classList.remove("automatic");
  const option = wholeSubject ? schema.focus.subject : schema.focus.point;
  if (timeline.isOpen) timeline.setKey(option, point);
  else change({ ...AUTO_FOCUS, [option]: pixel.join(",") });
}

/** @param {State} state */
function isAutomatic(state) {
  return schema.focus.all.every((name) => !(name in state.options));
}

function showState() {
  const { state } = history;
  const photo = fileOf(state, "photo");
  part("welcome").hidden = photo !== undefined;
  part("viewport").hidden = !photo;
  for (const group of document.querySelectorAll(".needs-photo")) group.toggleAttribute("disabled", !photo);
  part("undo").toggleAttribute("disabled", !history.canGo(-1));
  part("redo").toggleAttribute("disabled", !history.canGo(1));
  press(part("auto-focus"), isAutomatic(state));
  document.title = photo ? `${photo.name} – lensfx studio` : "lensfx studio";
  if (photo?.id !== openPhoto) clearFacts();
  openPhoto = photo?.id;
  warnFor(openPhoto ?? "");
  showControls(state.options, longerSide);
  tools.show(state.strokes);
  files.show();
  strip.show();
  notify("export");
  exporter.show(longerSide);
  timeline.show();
  stage.leaveBefore();
  renderer.update();
}

function clearFacts() {
  lacksDepth = false;
  longerSide = 0;
  timeline.clip = undefined;
  for (const id of ["file", "status", "depth-source", "zoom-level"]) part(id).textContent = "";
  part("mark").hidden = true;
  histogram.show(undefined);
  notify("render");
}

/** @param {Facts} facts */
function opened({ width, height, clip }) {
  clearFacts();
  timeline.clip = clip;
  if (clip && tools.isBrush) document.querySelector("[data-tool=subject]")?.dispatchEvent(new Event("click"));
  longerSide = Math.max(width, height);
  viewport.reset([width, height]);
  tools.forgetPick();
  exporter.show(longerSide);
  part("file").textContent = `${fileOf(history.state, "photo")?.name}  ·  ${width} × ${height}`;
  showControls(history.state.options, longerSide);
}

/**
 * @param {Facts} facts
 * @param {State} state
 */
function rendered(facts, state) {
  lacksDepth = false;
  exporter.latest = { state, facts };
  timeline.clip = facts.clip;
  // A real lens has its own amount, until the slider is moved.
  const isTraced = Object.keys(schema.swatches).some((name) => name in facts.notes);
  const ownAmount = isTraced ? { [schema.amount.radii[0]]: facts.notes.radius.replace(" px", "") } : {};
  setPhotoDefaults({ ...facts.defaults, ...ownAmount });
  setVerdict({ ...facts, typed: state.options });
  tools.line = facts.line ?? [];
  showControls(history.state.options, longerSide);
  tools.markRendered(state.strokes.length);
  notify("render", ...facts.warnings.map(serverNotice));
  const notes = Object.entries(facts.notes).map((note) => note.join(" "));
  part("status").textContent = part("status").title = notes.join("  ·  ");
  part("depth-source").textContent = facts.depthSource && !fileOf(state, "depth") ? `Depth: ${facts.depthSource}` : "";
  if (!rendersAlike(state, history.state)) return;
  histogram.show(facts.range);
  placeAt(part("mark"), facts.focus);
  part("mark").classList.toggle("automatic", isAutomatic(state));
}

/**
 * @param {unknown} failure
 * @param {State} state
 */
function failed(failure, state) {
  lacksDepth = failure instanceof NoDepth;
  if (!rendersAlike(state, history.state)) return;
  const notice = errorNotice(failure);
  if (!lacksDepth) {
    const undo = () => history.go(-1);
    notify("render", { ...notice, actions: { ...notice.actions, ...(history.canGo(-1) && { Undo: undo }) } });
    return;
  }
  histogram.show(undefined);
  part("mark").hidden = true;
  const retry = () => {
    notify("render");
    renderer.retry();
  };
  notify("render", {
    text: `This photo's depth could not be estimated: ${notice.text}.`,
    error: true,
    actions: {
      "Try again": retry,
      "Add a depth map…": () => files.choose("depth"),
      "Add a matte…": () => files.choose("matte"),
    },
  });
}

part("undo").onclick = () => history.go(-1);
part("redo").onclick = () => history.go(1);
part("auto-focus").onclick = () => change(AUTO_FOCUS);
part("reset").onclick = () => {
  const reset = schema.controls.filter((control) => control.panel !== "export" && !control.perPhoto);
  const spare = history.state.spare.filter((file) => file.role !== SHAPE);
  history.record(
    withOptions({ ...history.state, spare }, Object.fromEntries(reset.map((control) => [control.name, ""]))),
  );
};
part("fit").onclick = () => viewport.show(0);
part("zoom").onclick = () => {
  const centre = viewport.isFitted ? (exporter.latest?.facts.focus ?? gestures.cursor) : undefined;
  viewport.show(isPressed(part("zoom")) ? 0 : 1, centre && [...centre]);
};
part("zones").onclick = () => {
  press(part("zones"), !isPressed(part("zones")));
  stage.leaveBefore();
  renderer.update(true);
};

/** @param {string} id */
const clicking = (id) => () => part(id).click();
/** @type {Record<string, (() => void) | undefined>} */
const SHORTCUTS = {
  "ctrl+z": clicking("undo"),
  "ctrl+shift+z": clicking("redo"),
  "ctrl+y": clicking("redo"),
  "ctrl+s": clicking("save"),
  b: clicking("before"),
  c: clicking("compare"),
  o: clicking("zones"),
  p: () => timeline.isOpen && part("play").click(),
  z: clicking("zoom"),
  0: clicking("fit"),
  "+": () => viewport.zoomBy(Math.SQRT2),
  "=": () => viewport.zoomBy(Math.SQRT2),
  "-": () => viewport.zoomBy(Math.SQRT1_2),
  "[": () => tools.resizeBrush(0.8),
  "]": () => tools.resizeBrush(1.25),
};
document.onkeydown = (event) => {
  const { target } = event;
  // On many keyboards the brackets need AltGr, which Windows reports as Ctrl and Alt.
  const command = (event.ctrlKey && !event.altKey) || event.metaKey;
  // A text field keeps its letters, and its own undo while it has typing that is not entered yet.
  const isText = target instanceof HTMLInputElement && target.type === "text";
  if (isText && (!command || target.value !== target.defaultValue)) return;
  const shortcut = SHORTCUTS[(command ? `ctrl+${event.shiftKey ? "shift+" : ""}` : "") + event.key.toLowerCase()];
  if (!shortcut || (event.altKey && /\w/.test(event.key))) return;
  // A menu that has the focus would otherwise choose the entry that starts with this letter.
  event.preventDefault();
  shortcut();
};

let resizeTimer = 0;
function resized() {
  viewport.layOut();
  tools.draw();
  clearTimeout(resizeTimer);
  resizeTimer = setTimeout(() => renderer.resize(), RESIZE_PAUSE);
}
window.onresize = resized;
/** A window that moves to a screen of another density keeps its size, and gets no resize event. */
function watchDensity() {
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).onchange = () => {
    resized();
    watchDensity();
  };
}
watchDensity();

part("limit").textContent = `Up to ${schema.limit} MB a file`;
showState();
