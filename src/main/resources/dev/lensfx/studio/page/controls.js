// A control for each setting that the server declares, and the row of apertures.

import { make, part, pen, press } from "./dom.js";

/**
 * @typedef {import("./server.js").Options} Options
 * @typedef {{name: string, topic: string, help: string, label: string, flag: boolean, auto: boolean, words: string[], methods: string[],
 *   slider?: number[], zero?: boolean}} Control
 * @typedef {(changes: Options) => void} Change An empty text takes an option away.
 * @typedef {(given: Options, values: Options) => void} Show
 * @typedef {{parts: HTMLElement[], input: HTMLElement, show: (given: string, value: string) => void}} Widget
 */

const PROMINENT = ["look", "highlights"];
const PLAIN = { blades: "0", squeeze: "1", rim: "0", obstruction: "0" };
/** @type {[string, Options][]} */
const SHAPES = [
  ["Disc", {}],
  ["Five blades", { blades: "5" }],
  ["Six blades", { blades: "6" }],
  ["Eight blades", { blades: "8" }],
  ["Oval", { squeeze: "2" }],
  ["Bubble", { rim: "1" }],
  ["Ring", { obstruction: "0.55" }],
];

/**
 * @param {Control} control
 * @param {number[]} range
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function slider(control, [min, max, step], set) {
  const input = make("input", { type: "range", min: String(min), max: String(max), step: String(step) });
  const text = make("output");
  const auto = make("input", { type: "checkbox", ariaLabel: `${control.name}: auto` });
  const chosen = () => (control.zero && input.value === input.min ? "0" : input.value);
  input.oninput = () => set(chosen());
  input.ondblclick = () => set("");
  auto.onchange = () => set(auto.checked ? "auto" : chosen());
  return {
    input,
    parts: [text, ...(control.auto ? [make("label", { className: "auto" }, auto, "auto")] : []), input],
    show(given, value) {
      const shown = given || value;
      auto.checked = shown === "auto";
      input.value = auto.checked || !shown ? input.min : shown;
      text.textContent = auto.checked ? "" : shown;
    },
  };
}

/**
 * @param {Control} control
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function widget(control, set) {
  if (control.slider) return slider(control, control.slider, set);
  if (control.flag) {
    const input = make("input", { type: "checkbox", onchange: () => set(input.checked ? "true" : "") });
    return { input, parts: [input], show: (given) => Object.assign(input, { checked: given !== "" }) };
  }
  if (control.words.length > 0) {
    const none = new Option("none", "");
    const input = make(
      "select",
      { onchange: () => set(input.value) },
      none,
      ...control.words.map((word) => new Option(word)),
    );
    return {
      input,
      parts: [input],
      show(given, value) {
        none.hidden = value !== "" && given === "";
        input.value = given || value;
      },
    };
  }
  const input = make("input", { type: "text", spellcheck: false, onchange: () => set(input.value.trim()) });
  return {
    input,
    parts: [input],
    show(given, value) {
      if (document.activeElement !== input) input.value = given;
      input.placeholder = value || control.label.toLowerCase().replaceAll("|", " or ");
    },
  };
}

/**
 * @param {Control} control
 * @param {Options} options
 */
export const applies = (control, options) =>
  control.methods.length === 0 || control.methods.includes(options.method ?? "lens");

/** @param {Options} shape */
function shapePicture(shape) {
  const canvas = make("canvas", { width: 72, height: 72 });
  const context = pen(canvas);
  const corners = Number(shape.blades) || 64;
  for (let corner = 0; corner < corners; corner++) {
    const angle = (2 * Math.PI * corner) / corners;
    context.lineTo(36 + (31 * Math.sin(angle)) / Number(shape.squeeze), 36 - 31 * Math.cos(angle));
  }
  context.closePath();
  Object.assign(context, {
    fillStyle: shape.rim === "0" ? "#d8d2c4" : "#d8d2c455",
    strokeStyle: "#d8d2c4",
    lineWidth: 4,
  });
  context.fill();
  context.stroke();
  context.globalCompositeOperation = "destination-out";
  context.beginPath();
  context.arc(36, 36, 33 * Number(shape.obstruction), 0, 2 * Math.PI);
  context.fill();
  return canvas;
}

/**
 * @param {Control[]} controls
 * @param {Change} change
 * @returns {Show}
 */
export function buildControls(controls, change) {
  /** @type {Map<string, HTMLElement>} */
  const topics = new Map(
    controls.map(({ topic }) => [topic, make("fieldset", { className: "topic" }, make("legend", {}, topic))]),
  );
  part("more-controls").append(...topics.values());
  /** @type {Show[]} */
  const shows = controls.map((control) => {
    const { input, parts, show } = widget(control, (text) => change({ [control.name]: text }));
    input.id = `option-${control.name}`;
    const label = make("label", { htmlFor: input.id }, control.name.replaceAll("-", " "));
    const row = make("div", { className: "control", title: control.help }, label, ...parts);
    (PROMINENT.includes(control.name) ? part("main-controls") : topics.get(control.topic))?.append(row);
    return (given, values) => {
      row.hidden = !applies(control, given);
      show(given[control.name] ?? "", values[control.name] ?? "");
    };
  });
  for (const [name, own] of SHAPES) {
    const shape = { ...PLAIN, ...own };
    const button = make(
      "button",
      { type: "button", title: name, ariaLabel: name, onclick: () => change(shape) },
      shapePicture(shape),
    );
    part("shapes").append(button);
    shows.push((given, values) => {
      part("shapes").hidden = (given.method ?? "lens") !== "lens";
      press(
        button,
        Object.entries(shape).every(([option, text]) => (given[option] ?? values[option]) === text),
      );
    });
  }
  return (given, values) => {
    for (const show of shows) show(given, values);
  };
}
