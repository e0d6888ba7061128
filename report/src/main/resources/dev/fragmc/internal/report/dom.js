// Builds elements. A string always becomes text, never markup.

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {(Node | string)[]} Children */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Children} children */
function filled(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {Children} children */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Children} children */
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @param {string} tag @param {Children} children */
export const math = (tag, ...children) =>
  filled(document.createElementNS('http://www.w3.org/1998/Math/MathML', tag), {}, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A box that scrolls sideways, also by keyboard. @param {string} label @param {Children} children */
export const scroller = (label, ...children) =>
  html('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': label }, ...children);
