// Finding and making elements. Text is never parsed as HTML, so a file name cannot become markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {Element} button */
export const isPressed = (button) => button.getAttribute("aria-pressed") === "true";

/**
 * @param {Element} button
 * @param {boolean} pressed
 */
export const press = (button, pressed) => button.setAttribute("aria-pressed", String(pressed));

/** @param {number} value */
export const clamp01 = (value) => Math.max(0, Math.min(1, value));

/** @param {HTMLCanvasElement} canvas */
export function context2d(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the browser cannot draw");
  return context;
}

/**
 * Follows a pointer from its press to its release, also outside the element.
 *
 * @param {HTMLElement} element
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} moved
 * @param {() => void} [released]
 */
export function trackPointer(element, down, moved, released) {
  element.onpointermove = moved;
  element.onlostpointercapture = () => {
    element.onpointermove = element.onlostpointercapture = null;
    released?.();
  };
  element.setPointerCapture(down.pointerId);
}

/**
 * -1 or 1 for an arrow key on a slider, and else 0.
 *
 * @param {KeyboardEvent} event
 */
export const arrowStep = (event) => ({ ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 })[event.key] ?? 0;
