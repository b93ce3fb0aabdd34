// Keeps the options, asks for a picture whenever they change, and shows what comes back.

import { applies, buildControls } from "./controls.js";
import { find, isPressed, make, part, press } from "./dom.js";
import { Histogram } from "./histogram.js";
import { answerTo, ask, Superseded, upload } from "./server.js";
import { Stage } from "./stage.js";

/**
 * @typedef {import("./server.js").Options} Options
 * @typedef {import("./server.js").Answer} Answer
 */

const NO_FOCUS = { "focus-at": "", "subject-at": "", focus: "", "focus-band": "", band: "" };
/** What is said of one photo, and means nothing for the next. */
const OF_THE_PHOTO = /^(focus|subject-at|band|depth-|holes|focal-length|f-number|sensor-width)/;

/** @type {{controls: import("./controls.js").Control[], options: Options, photo: string, limit: number}} */
const start = JSON.parse(new TextDecoder().decode(await ask("start")));
let options = { ...start.options };
/** @type {import("./server.js").Facts | undefined} */
let facts;
/** @type {Promise<void> | undefined} */
let rendering;
let outdated = false;
let opensWith = "";

const amount = find("amount", HTMLInputElement);
const showControls = buildControls(start.controls, change);
const histogram = new Histogram((band) => {
  stage.hideMark();
  change({ ...NO_FOCUS, "focus-band": band });
});
const stage = new Stage(([x, y]) => {
  const pixel = (/** @type {number} */ place, length = 1) => Math.min(length - 1, Math.floor(place * length));
  change({
    ...NO_FOCUS,
    [stage.tool === "point" ? "focus-at" : "subject-at"]: `${pixel(x, facts?.width)},${pixel(y, facts?.height)}`,
  });
}, refresh);

/** @param {Options} changes */
function change(changes) {
  options = Object.fromEntries(Object.entries({ ...options, ...changes }).filter(([, text]) => text !== ""));
  if ("look" in changes) {
    // What was set before would hide the look.
    for (const name of ["blades", "squeeze", "rim", "obstruction"]) delete options[name];
  }
  press(part("before"), false);
  showOptions();
  refresh();
}

function showOptions() {
  showControls(options, facts?.values ?? {});
  const radius = options.radius ?? "";
  const pixels = Number.parseFloat(facts?.notes.radius ?? "0");
  const percent = radius.endsWith("%")
    ? Number.parseFloat(radius)
    : facts
      ? (100 * pixels) / Math.max(facts.width, facts.height)
      : 0;
  amount.value = String(percent);
  part("amount-text").textContent = facts ? `${Math.round(pixels)} px` : "";
}

/** @param {string} view */
function formFor(view, given = options, strokes = stage.strokes) {
  const form = new URLSearchParams({ view, ...stage.previewSize() });
  for (const control of start.controls) {
    if (control.name in given && applies(control, given)) form.set(`--${control.name}`, given[control.name]);
  }
  for (const stroke of strokes) form.append("stroke", stroke.join(","));
  return form;
}

/**
 * @param {string[]} warnings
 * @param {unknown} [failure]
 */
function tell(warnings, failure) {
  if (failure instanceof Superseded) return;
  const error = failure instanceof Error ? [make("li", { className: "error", role: "alert" }, failure.message)] : [];
  part("messages").replaceChildren(...warnings.map((warning) => make("li", {}, `warning: ${warning}`)), ...error);
}

/** @param {boolean} open */
function showWhetherOpen(open) {
  part("welcome").hidden = open;
  for (const group of document.querySelectorAll(".needs-photo")) group.toggleAttribute("disabled", !open);
}

/** @param {Answer} answer */
async function show(answer) {
  facts = answer.facts;
  await stage.show(answer.file, [facts.width, facts.height]);
  showWhetherOpen(true);
  showOptions();
  histogram.show(facts.range);
  tell(facts.warnings);
  part("file").textContent = `${facts.photo}  ·  ${facts.width} × ${facts.height}`;
  part("status").textContent = part("status").title = Object.entries(facts.notes)
    .map((note) => note.join(" "))
    .join("  ·  ");
  document.title = `${facts.photo} – lensfx studio`;
}

/** One request at a time, and then one for the newest state: a dragged slider builds no queue. */
function refresh() {
  outdated = true;
  document.body.ariaBusy = "true";
  rendering ??= (async () => {
    while (outdated) {
      outdated = false;
      const view = isPressed(part("before")) ? "original" : isPressed(part("zones")) ? "zones" : "result";
      try {
        await show(await answerTo("render", formFor(view)));
        if (!outdated && view !== "zones" && isPressed(part("zoom"))) showPixels(view);
      } catch (failure) {
        tell([], failure);
      }
    }
    rendering = undefined;
    document.body.ariaBusy = "false";
  })();
}

/**
 * Not waited for, since a newer preview takes its place on the server.
 *
 * @param {string} view
 */
async function showPixels(view) {
  const form = () => formFor(view === "result" ? "pixels" : "original-pixels");
  const asked = form();
  try {
    const answer = await answerTo("render", asked);
    const wanted =
      isPressed(part("zoom")) && !isPressed(part("zones")) && isPressed(part("before")) === (view === "original");
    if (wanted && !rendering && String(asked) === String(form()))
      await stage.show(answer.file, [answer.facts.width, answer.facts.height]);
  } catch (failure) {
    tell([], failure);
  }
}

/** @param {File} file */
function roleOf(file) {
  if (/(^|[^a-z])(depth(map)?|disp(arity)?|midas|dpt)([^a-z]|$)|\.np[yz]$/i.test(file.name)) return "depth";
  return /(^|[^a-z])(matte|mask|alpha|cutout)([^a-z]|$)/i.test(file.name) ? "matte" : "photo";
}

/**
 * @param {File[]} files
 * @param {string} role of the one file; empty to go by the names
 */
async function open(files, role) {
  if (files.length === 0) return;
  const roles = files.map((file) => role || (files.length === 1 && !facts ? "photo" : roleOf(file)));
  const fresh = roles.includes("photo") && facts !== undefined;
  const kept = Object.fromEntries(
    Object.entries(options).filter(
      ([name]) => !(facts && OF_THE_PHOTO.test(name) && (fresh || roles.includes("depth"))),
    ),
  );
  document.body.ariaBusy = "true";
  try {
    if (new Set(roles).size < roles.length)
      throw new Error('drop one photo at a time; a map needs "depth" or "matte" in its name');
    const large = files.find((file) => file.size > start.limit * 1e6);
    if (large)
      throw new Error(`${large.name} is over the limit of ${start.limit} MB for uploads; name it on the command line`);
    await rendering;
    for (const [index, file] of files.entries()) await upload(roles[index], file);
    const answer = await answerTo("open", formFor("result", kept, []));
    options = kept;
    stage.forget();
    for (const view of ["before", "zones", "zoom"]) press(part(view), false);
    stage.zoom(false);
    await show(answer);
  } catch (failure) {
    tell([], failure);
  }
  document.body.ariaBusy = "false";
}

/**
 * @param {string} id of the button
 * @param {string} view
 */
function saveOnClick(id, view) {
  const button = find(id, HTMLButtonElement);
  button.onclick = async () => {
    button.disabled = true;
    try {
      const { facts: saved, file } = await answerTo("render", formFor(view));
      const link = make("a", { href: URL.createObjectURL(file), download: saved.name });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      tell(saved.warnings);
    } catch (failure) {
      tell([], failure);
    }
    button.disabled = false;
  };
}

/** @param {"command" | "java"} kind */
function copyOnClick(kind) {
  const button = part(`copy-${kind}`);
  const label = button.textContent;
  button.onclick = async () => {
    await rendering;
    await navigator.clipboard.writeText(facts?.[kind] ?? "").catch((failure) => tell([], failure));
    if (stage.strokes.length > 0) tell(["this names the corrected map; Save map gives you that file"]);
    button.style.minWidth = `${button.offsetWidth}px`;
    button.textContent = "Copied";
    setTimeout(() => Object.assign(button, { textContent: label }), 1200);
  };
}

saveOnClick("save", "file");
saveOnClick("save-map", "map");
copyOnClick("command");
copyOnClick("java");
amount.oninput = () => change({ radius: `${amount.value}%`, "focal-length": "", "f-number": "", "sensor-width": "" });
part("reset").onclick = () => {
  options = {};
  stage.hideMark();
  change({});
};
for (const id of ["before", "zones", "zoom"]) {
  part(id).onclick = () => {
    press(part(id), !isPressed(part(id)));
    if (id === "zoom") stage.zoom(isPressed(part(id)));
    else press(part(id === "before" ? "zones" : "before"), false);
    refresh();
  };
}

const picker = find("files", HTMLInputElement);
for (const [id, role] of Object.entries({ open: "", choose: "", "add-depth": "depth", "add-matte": "matte" })) {
  part(id).onclick = () => {
    opensWith = role;
    Object.assign(picker, { value: "", multiple: role === "" }).click();
  };
}
picker.onchange = () => open([...(picker.files ?? [])], opensWith || (picker.files?.length === 1 ? "photo" : ""));
document.ondragover = (event) => {
  event.preventDefault();
  part("stage").classList.add("dropping");
};
document.ondragleave = () => part("stage").classList.remove("dropping");
document.ondrop = (event) => {
  event.preventDefault();
  part("stage").classList.remove("dropping");
  open([...(event.dataTransfer?.files ?? [])], "");
};
document.onkeydown = (event) => {
  const typing =
    event.target instanceof HTMLSelectElement ||
    (event.target instanceof HTMLInputElement && event.target.type === "text");
  const button = { b: "before", o: "zones", z: "zoom" }[event.key];
  if (typing || !button || !facts || event.altKey) return;
  if (!event.ctrlKey && !event.metaKey) part(button).click();
  else if (event.key === "z") stage.undo();
};
let resized = 0;
window.onresize = () => {
  stage.layOut();
  clearTimeout(resized);
  if (facts) resized = setTimeout(refresh, 250);
};

part("limit").textContent = `Up to ${start.limit} MB a file`;
part("file").textContent = start.photo;
showWhetherOpen(start.photo !== "");
showOptions();
histogram.show(undefined);
if (start.photo) refresh();
else document.body.ariaBusy = "false";
