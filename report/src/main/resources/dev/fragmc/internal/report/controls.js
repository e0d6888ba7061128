// A slider and a field for each parameter, and the search among them.
import { byId, html } from './dom.js';
import { numberOf, same } from './ratio.js';

/** @typedef {import('./data.js').Data} Data */

const SHOWN = 12;
const MOST_FOUND = 50;
const FEWEST_STOPS = 5;

/** The values along a parameter's slider, with its start among them. @param {Data} data @param {number} index */
export function stopsOf(data, index) {
  const { scale, start } = data.parameters[index];
  const others = data.scales[scale ?? 0].stops.filter((stop) => !same(stop, start));
  return [...others, start].sort((a, b) => numberOf(a) - numberOf(b));
}

/** Those at which every property has a value, unless they are too few. @param {Data} data @param {number} index */
function computedStops(data, index) {
  const all = stopsOf(data, index);
  const sampled = data.properties.filter(({ formula, constant, error, used }) => !formula && !constant && !error && used.includes(index));
  const known = all.filter((stop) =>
    stop === data.parameters[index].start || sampled.every(({ samples }) => samples?.some(([i, text]) => i === index && text === stop)));
  return known.length >= FEWEST_STOPS ? known : all;
}

export class Controls {
  /** @param {Data} data @param {number[]} order the parameters, the most influential first @param {(moved?: number) => void} changed */
  constructor(data, order, changed) {
    this.data = data;
    this.order = order;
    this.changed = changed;
    this.texts = data.parameters.map(({ start }) => start);
    /** Those that are listed while nothing is searched for. */
    this.listed = new Set(order.length <= SHOWN + 4 ? [...order].sort((a, b) => a - b) : order.slice(0, SHOWN));
    /** @type {Map<number, HTMLOutputElement>} */
    this.followers = new Map();
    this.search = /** @type {HTMLInputElement} */ (byId('search'));
    this.search.hidden = this.listed.size === order.length;
    this.search.addEventListener('input', () => {
      this.list();
      changed();
    });
    byId('reset').addEventListener('click', () => {
      this.texts = data.parameters.map(({ start }) => start);
      this.list();
      changed();
    });
    this.list();
  }

  list() {
    const wanted = this.search.value.trim().toLowerCase();
    const name = (/** @type {number} */ i) => this.data.parameters[i].name.toLowerCase();
    const found = this.order.filter((i) => name(i).includes(wanted));
    found.sort((a, b) => Number(name(b) === wanted) - Number(name(a) === wanted));
    const shown = wanted ? found.slice(0, MOST_FOUND) : [...this.listed];
    this.followers.clear();
    byId('controls').replaceChildren(...shown.map((i) => this.row(i)));
    const count = `${shown.length} of ${found.length.toLocaleString('en')}`;
    byId('found').textContent = this.search.hidden ? '' : wanted ? `${count} that match` : `${count}, the most influential first`;
  }

  /** Lists a parameter, and moves the focus to it. @param {number} index */
  reveal(index) {
    this.listed.add(index);
    this.search.value = '';
    this.list();
    this.changed(index);
    byId(`slider-${index}`).focus();
  }

  /** @param {number} index */
  row(index) {
    const { name, scale, start } = this.data.parameters[index];
    const id = `field-${index}`;
    const row = html('div', { class: 'control' }, html('label', { for: id }, name));
    if (scale === undefined) {
      const output = html('output', { id, 'aria-live': 'off' });
      this.followers.set(index, output);
      row.append(output, html('small', {}, 'follows, so that probabilities sum to 1'));
      return row;
    }
    const stops = computedStops(this.data, index);
    const field = html('input', { id, type: 'text', autocomplete: 'off', spellcheck: 'false', maxlength: 60 });
    const slider = html('input', { id: `slider-${index}`, type: 'range', max: stops.length - 1, 'aria-label': name });
    const show = () => {
      const text = this.texts[index];
      const next = stops.findIndex((stop) => numberOf(stop) >= numberOf(text));
      slider.value = String(next < 0 ? stops.length - 1 : next);
      slider.setAttribute('aria-valuetext', text);
      row.classList.toggle('moved', !same(text, start));
    };
    const set = (/** @type {string} */ text) => {
      this.texts[index] = text;
      this.listed.add(index);
      show();
      this.changed(index);
    };
    slider.addEventListener('input', () => set((field.value = stops[slider.valueAsNumber])));
    field.addEventListener('input', () => set(field.value.trim()));
    field.value = this.texts[index];
    show();
    const ends = [stops[0], this.data.scales[scale].log ? 'logarithmic' : '', stops[stops.length - 1]];
    row.append(field, slider, html('small', { class: 'ends', 'aria-hidden': 'true' }, ...ends.map((end) => html('span', {}, end))));
    return row;
  }
}
