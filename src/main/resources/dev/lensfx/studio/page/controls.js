// A control for each setting that the server describes, the Amount slider, and the row of aperture shapes.

import { find, make, part, press } from "./dom.js";
import { serverNotice } from "./messages.js";
import { schema } from "./server.js";
import { applies, defaultOf, effectiveValue } from "./state.js";

/**
 * @typedef {import("./server.js").Options} Options
 * @typedef {import("./server.js").Control} Control
 * @typedef {(changes: Options, gesture?: string) => void} Change An empty text removes an option.
 * @typedef {(options: Options, longerSide: number) => void} Show
 * @typedef {Pick<import("./server.js").Facts, "parsed" | "disabled" | "waiting"> & {typed: Options}} Verdict
 * @typedef {{parts: HTMLElement[], input?: HTMLElement, show: (given: string, fallback: string) => void}} Widget
 */

const SVG = "http://www.w3.org/2000/svg";
/** With a real lens, Amount opens the aperture from this f-number, by two stops for each unit of the slider. */
const SMALLEST_APERTURE = 22;

/** What the server has made of the options that it got last. @type {Verdict} */
let verdict = { typed: {}, parsed: {}, disabled: {}, waiting: {} };

/** @param {Verdict} latest */
export function setVerdict(latest) {
  verdict = latest;
}

/**
 * An option as a plain number, however it was typed, once the server has read it.
 *
 * @param {Options} options
 * @param {string} name
 */
const parsed = (options, name) =>
  (name in options && verdict.typed[name] === options[name] ? verdict.parsed[name] : undefined) ??
  effectiveValue(options, name);

/**
 * @param {Control} control
 * @param {number[]} range
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function slider(control, [min, max, step], set) {
  const input = make("input", { type: "range", min: String(min), max: String(max), step: String(step) });
  const text = make("span", { className: "value" });
  const auto = make("input", { type: "checkbox", ariaLabel: `${control.title}: auto` });
  const chosen = () => (control.zero && input.value === input.min ? "0" : input.value);
  input.oninput = () => set(chosen());
  input.ondblclick = () => set("");
  auto.onchange = () => set(auto.checked ? "auto" : chosen());
  return {
    input,
    parts: [text, ...(control.auto ? [make("label", { className: "auto" }, auto, "auto")] : []), input],
    show(given, fallback) {
      const shown = given || fallback;
      auto.checked = shown === "auto";
      input.value = auto.checked || !shown ? input.min : shown;
      text.textContent = auto.checked ? "" : shown;
    },
  };
}

/**
 * A button for each word, so that trying one is one click.
 *
 * @param {Control} control
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function chips(control, set) {
  const buttons = ["", ...control.words].map((value) => {
    const about = schema.swatches[control.name]?.[value];
    const swatch = about ? [make("img", { src: `swatch?name=${value}`, alt: "", loading: "lazy" })] : [];
    return make(
      "button",
      { type: "button", value, title: about ?? "", onclick: () => set(value) },
      ...swatch,
      value || "none",
    );
  });
  const id = `option-${control.name}`;
  return {
    parts: [make("fieldset", { id, className: "chips", ariaLabel: control.title }, ...buttons)],
    show(given, fallback) {
      for (const button of buttons) press(button, button.value === (given || fallback));
    },
  };
}

/**
 * @param {Control} control
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function menu(control, set) {
  const unset = control.default ? [] : [new Option(control.panel === "export" ? "As the photo" : "default", "")];
  const input = make("select", {}, ...unset, ...control.words.map((word) => new Option(word)));
  input.onchange = () => set(input.value);
  return {
    input,
    parts: [input],
    show(given, fallback) {
      // The command line may have given a word that the menu does not offer.
      if (given && ![...input.options].some((option) => option.value === given)) input.append(new Option(given));
      input.value = given || fallback;
    },
  };
}

/**
 * @param {Control} control
 * @param {(text: string) => void} set
 * @returns {Widget}
 */
function textField(control, set) {
  const input = make("input", { type: "text", spellcheck: false, onchange: () => set(input.value.trim()) });
  return {
    input,
    parts: [input],
    show(given, fallback) {
      // defaultValue holds what the state has, so that typing in progress is left alone.
      if (input.defaultValue !== given) input.value = input.defaultValue = given;
      input.placeholder = fallback || control.label.toLowerCase().replaceAll("|", " or ");
    },
  };
}

/**
 * @param {Control} control
 * @param {Change} change
 * @returns {Widget}
 */
function widgetFor(control, change) {
  const set = (/** @type {string} */ text) => change({ [control.name]: text }, control.slider ? control.name : "");
  if (control.slider) return slider(control, control.slider, set);
  if (control.flag) {
    const input = make("input", { type: "checkbox", onchange: () => set(input.checked ? "true" : "") });
    return { input, parts: [input], show: (given) => Object.assign(input, { checked: given !== "" }) };
  }
  if (control.words.length === 0) return textField(control, set);
  return control.panel === "main" ? chips(control, set) : menu(control, set);
}

/**
 * @param {Change} change
 * @returns {Show[]}
 */
function buildSettings(change) {
  const topics = new Map(
    schema.controls
      .filter((control) => control.panel === "more")
      .map(({ topic, forClips }) => [
        topic,
        make("fieldset", { className: forClips ? "topic for-clips" : "topic" }, make("legend", {}, topic)),
      ]),
  );
  part("more-controls").append(...topics.values());
  return schema.controls.map((control) => {
    const { input, parts, show } = widgetFor(control, change);
    if (input) input.id = `option-${control.name}`;
    const label = input ? make("label", { htmlFor: input.id }, control.title) : make("span", {}, control.title);
    const reason = make("p", { className: "hint" });
    parts.push(reason);
    const forPhotos = control.name === "format" ? " for-photos" : "";
    const row = make(
      "div",
      {
        className: `control${control.forClips ? " for-clips" : forPhotos}`,
        title: serverNotice(control.help.replace(/^\w+: /, "")).text,
      },
      label,
      ...parts,
    );
    (control.panel === "more" ? topics.get(control.topic) : part(`${control.panel}-controls`))?.append(row);
    return (options) => {
      const disabled = verdict.disabled[control.name];
      // Inverting concerns one file, and is in the way without it.
      row.hidden = !applies(options, control.name) || (control.name === "invert-mask" && disabled !== undefined);
      reason.textContent = disabled ?? verdict.waiting[control.name] ?? "";
      for (const field of row.querySelectorAll("input, select, button"))
        field.toggleAttribute("disabled", disabled !== undefined);
      show(options[control.name] ?? "", defaultOf(options, control.name));
    };
  });
}

/**
 * A shape replaces the last shape, and adds to the look. Only the plain one also overrides the look's own shape.
 *
 * @param {Change} change
 * @returns {Show[]}
 */
function buildShapes(change) {
  const names = [...new Set(schema.shapes.flatMap((shape) => Object.keys(shape.options)))];
  return schema.shapes.map((shape) => {
    const icon = document.createElementNS(SVG, "svg");
    icon.setAttribute("viewBox", "0 0 24 24");
    icon.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", shape.icon);
    const button = make("button", { type: "button", title: shape.name, ariaLabel: shape.name }, icon);
    part("shapes").append(button);
    const wanted = (/** @type {string} */ name) => shape.options[name] ?? defaultOf({}, name);
    const own = Object.keys(shape.options).length > 0 ? Object.keys(shape.options) : names;
    return (options) => {
      const textOf = (/** @type {string} */ name) =>
        shape.options[name] ?? (own.includes(name) && defaultOf(options, name) !== wanted(name) ? wanted(name) : "");
      button.onclick = () => change(Object.fromEntries(names.map((name) => [name, textOf(name)])));
      part("shapes").hidden = !applies(options, names[0]);
      const reasons = Object.keys(shape.options)
        .map((name) => verdict.disabled[name])
        .filter(Boolean);
      Object.assign(button, { disabled: reasons.length > 0, title: reasons[0] ?? shape.name });
      press(
        button,
        own.every((name) => effectiveValue(options, name) === wanted(name)),
      );
    };
  });
}

/**
 * Amount sets whichever option gives the strength of the blur: a radius, or a real lens's f-number.
 *
 * @param {Change} change
 * @returns {Show}
 */
function buildAmount(change) {
  const input = find("amount", HTMLInputElement);
  const { radii, focalLength, fNumber } = schema.amount;
  return (options, longerSide) => {
    const realLens = focalLength in options && fNumber in options && !(focalLength in verdict.disabled);
    const name = realLens ? fNumber : (radii.find((radius) => radius in options) ?? radii[0]);
    const text = parsed(options, name);
    const number = text.includes(":") ? Number.NaN : Number.parseFloat(text);
    const percent = text.endsWith("%") ? number : (100 * number) / (longerSide || 1);
    const chosen = () => (realLens ? (SMALLEST_APERTURE / 2 ** input.valueAsNumber).toPrecision(2) : `${input.value}%`);
    input.value = String(realLens ? Math.log2(SMALLEST_APERTURE / number) : percent);
    input.oninput = () => change({ [name]: chosen() }, "amount");
    input.ondblclick = () => change({ [name]: schema.options[name] ?? (realLens ? text : "") }, "amount");
    const shown = realLens ? `f/${number}` : `${Math.round((percent * longerSide) / 100)} px`;
    part("amount-text").textContent = input.ariaValueText = longerSide && !Number.isNaN(number) ? shown : "";
  };
}

/**
 * @param {Change} change
 * @returns {Show}
 */
export function buildControls(change) {
  const shows = [...buildSettings(change), ...buildShapes(change), buildAmount(change)];
  return (options, longerSide) => {
    for (const show of shows) show(options, longerSide);
  };
}
