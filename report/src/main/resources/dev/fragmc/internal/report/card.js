// One property on the page.
import { chart } from './chart.js';
import { stopsOf } from './controls.js';
import { html, scroller } from './dom.js';
import { equation } from './equations.js';
import { fromSample, Point } from './point.js';
import { numberOf } from './ratio.js';

/** @typedef {import('./data.js').Property} Property */
/** @typedef {import('./chart.js').Dot} Dot */

const RANKED = 8;
const CURVE_MILLISECONDS = 60;
const OPEN_EQUATIONS = 400;

/** @param {string} text */
const aside = (text) => html('p', { class: 'aside' }, text);

/** @param {string} title @param {boolean} open @param {Node[]} content */
const fold = (title, open, ...content) => html('details', open ? { open: '' } : {}, html('summary', {}, title), ...content);

/** @param {string} text @param {boolean | undefined} good */
const badge = (text, good) =>
  html('span', { class: `badge ${good ?? 'open'}` }, html('span', { 'aria-hidden': 'true' }, good ? '✓ ' : good === false ? '✗ ' : '? '), text);

/** @param {import('./data.js').Part} part */
function partOf({ title, verdict, lines, table, svg }) {
  const content = lines.map((line) => html('p', {}, line));
  if (verdict) {
    content[0].prepend(badge(verdict, verdict === 'unknown' ? undefined : verdict === 'holds'), ' ');
  }
  if (table) {
    const rows = table.map((row, i) => html('tr', {}, ...row.map((cell) => html(i ? 'td' : 'th', {}, cell))));
    content.push(scroller(title, html('table', {}, ...rows)));
  }
  if (svg) {
    const picture = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
    picture.setAttribute('role', 'img');
    picture.setAttribute('aria-label', `${title}. ${lines[lines.length - 1] ?? ''}`);
    picture.style.minWidth = `${0.6 * parseFloat(picture.getAttribute('width') ?? '0')}px`;
    picture.classList.add('picture');
    content.push(scroller(title, picture));
  }
  return fold(title, !!verdict, ...content);
}

export class Card {
  /** @param {Property} property @param {number} index @param {Point} start @param {(parameter: number) => void} reveal */
  constructor(property, index, start, reveal) {
    const { name, text, used, equations = [], remark, region, fragments } = property;
    this.property = property;
    this.point = start;
    this.reveal = reveal;
    this.title = name || text;
    this.value = html('p', { class: 'value' });
    this.note = aside('');
    this.curve = html('div');
    this.ranking = html('div');
    /** @type {{key: string, dots: Dot[]}} */
    this.drawn = { key: '', dots: [] };
    this.chip = html('a', { href: `#property-${index}` });
    const sampled = property.constant ? [] : [...new Set(property.samples?.map(([i]) => i))];
    const drawable = property.formula ? used : sampled;
    this.along = html('select', {}, ...drawable.map((i) => html('option', { value: i }, start.data.parameters[i].name)));
    this.along.addEventListener('change', () => this.draw());
    this.follow(start.elasticities(property)?.[0]?.[0]);
    this.element = html('section', { id: `property-${index}`, class: 'card', 'aria-label': this.title });
    const head = html('div', { class: 'head' }, html('div', {}, html('h2', {}, this.title), name ? html('code', {}, text) : ''), this.value);
    const views = html('div', { class: 'views' },
      html('div', {}, html('h3', {}, html('label', {}, 'As a function of ', this.along)), this.curve),
      html('div', {}, html('h3', {}, 'What matters most'), this.ranking));
    this.element.append(html('div', { class: 'overview' }, head, this.note, drawable.length > 0 ? views : ''));
    const remarks = remark ? [aside(remark)] : [];
    this.element.append(aside(property.shortfall ?? ''));
    const typeset = html('div', { class: 'equations' }, ...[...equations.slice(-1), ...equations.slice(0, -1)].map(equation));
    const brief = equations.flat().join('').length < OPEN_EQUATIONS;
    this.element.append(
      ...(region ? [partOf(region)] : []),
      ...(equations.length > 0 ? [fold('Equations', brief, scroller('Equations', typeset), ...remarks)] : remarks),
      ...(fragments ? [partOf(fragments)] : []),
    );
  }

  /** Draws the curve along this parameter from now on, if there is one. @param {number | undefined} parameter */
  follow(parameter) {
    if ([...this.along.options].some((option) => option.value === String(parameter))) {
      this.along.value = String(parameter);
    }
  }

  /** @param {Point} point */
  update(point) {
    this.point = point;
    const { text, known, holds, note } = point.read(this.property);
    const required = this.property.requirement?.text ?? '';
    const judged = holds !== undefined || (known && required !== '');
    const words = holds === undefined ? 'undecided' : holds ? 'met' : 'not met';
    const shown = () => html('strong', { class: known ? 'number' : 'unknown' }, text);
    this.value.replaceChildren(shown(), ' ', judged ? badge(`Requirement ${required} ${words}`, holds) : '');
    this.chip.replaceChildren(html('span', { class: 'name' }, this.title), ' ', shown(), ' ', judged ? badge(words, holds) : '');
    this.note.textContent = point.refusal && !this.property.error ? '' : (note ?? (judged && holds === undefined ? 'The value is within rounding of its threshold.' : ''));
    if (this.along.length > 0) {
      this.draw();
      this.rank();
    }
  }

  /** Coarse to fine, a little at each update, and afresh once another parameter moves. @param {number} index @returns {Dot[]} */
  evaluated(index) {
    const { data, texts } = this.point;
    const along = (/** @type {string} */ value) => texts.map((text, i) => (i === index ? value : text));
    const key = JSON.stringify([index, along('')]);
    const dots = this.drawn.key === key ? this.drawn.dots : [];
    this.drawn = { key, dots };
    const stops = stopsOf(data, index);
    const end = performance.now() + CURVE_MILLISECONDS;
    for (let stride = 8; stride >= 1 && performance.now() < end; stride /= 2) {
      stops.forEach((stop, i) => {
        if (!dots[i] && (i % stride === 0 || i === stops.length - 1)) {
          dots[i] = [numberOf(stop), new Point(data, along(stop), CURVE_MILLISECONDS).height(this.property)];
        }
      });
    }
    return dots.filter(Boolean);
  }

  /** @param {number} index @returns {Dot[]} */
  stored(index) {
    const { samples = [], start = {} } = this.property;
    /** @type {typeof samples} */
    const all = [...samples.filter(([i]) => i === index), [index, this.point.data.parameters[index].start, start]];
    return all.map(([, text, sample]) => /** @type {Dot} */ ([numberOf(text), fromSample(sample, this.property).number]));
  }

  draw() {
    const { point, property } = this;
    const index = Number(this.along.value);
    const { name, scale = 0 } = point.data.parameters[index];
    const sampled = !property.formula;
    const elsewhere = sampled && point.movedFor(property).some((i) => i !== index);
    /** @type {Dot} */
    const now = [numberOf(point.texts[index]), elsewhere ? NaN : point.read(property).number];
    const dots = [...(sampled ? this.stored(index) : this.evaluated(index)), ...(Number.isFinite(now[1]) ? [now] : [])];
    const picture = chart(
      {
        name, sampled, now,
        truth: /^(true|false)$/.test(property.start?.text ?? ''),
        dots: dots.sort((a, b) => a[0] - b[0]),
        log: point.data.scales[scale].log,
        threshold: numberOf(property.requirement?.threshold[0] ?? 'NaN'),
        requirement: property.requirement?.text ?? '',
      },
      Math.max(280, this.curve.clientWidth),
    );
    this.curve.classList.toggle('elsewhere', elsewhere);
    const caption = `Computed beforehand, with the other parameters at their starting values${elsewhere ? ', not the current ones' : ''}.`;
    this.curve.replaceChildren(picture ?? aside('There is no value to draw along this parameter.'), sampled ? aside(caption) : '');
  }

  rank() {
    const all = this.point.elasticities(this.property);
    if (!all?.length) {
      const unknown = `There is no ranking at this point${this.property.elasticities && this.point.data.keepsSums ? ', but there is one at the start' : ''}.`;
      this.ranking.replaceChildren(aside(all ? 'Every elasticity is 0 here.' : unknown));
      return;
    }
    const rows = all.slice(0, RANKED).map(([i, elasticity]) => {
      const button = html('button', { type: 'button', class: 'link' }, this.point.data.parameters[i].name);
      button.addEventListener('click', () => this.reveal(i));
      const bar = html('span', { class: elasticity < 0 ? 'bar down' : 'bar' });
      bar.style.width = `${100 * Math.abs(elasticity / all[0][1])}%`;
      const size = Math.abs(elasticity);
      const text = `${elasticity < 0 ? '−' : '+'}${size < 1e-3 ? size.toExponential(2) : size.toPrecision(3)}`;
      return html('li', {}, button, html('span', {}, bar), html('span', { class: 'elasticity' }, text));
    });
    const more = all.length > RANKED ? ' No other parameter matters more.' : '';
    this.ranking.replaceChildren(
      html('ol', { class: 'ranking' }, ...rows),
      aside(`Elasticity: by about how many percent the value changes if the parameter grows by 1%.${more}`),
    );
  }
}
