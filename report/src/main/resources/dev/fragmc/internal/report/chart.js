// Draws a property along one parameter, with its threshold and the current point.
import { svg } from './dom.js';

/** @typedef {[x: number, y: number]} Dot A y of NaN breaks the line. */
/**
 * @typedef {object} Curve
 * @property {string} name of the parameter
 * @property {boolean} log
 * @property {Dot[]} dots
 * @property {boolean} sampled whether only the dots are known
 * @property {boolean} truth whether 1 and 0 stand for true and false
 * @property {Dot} now
 * @property {number} threshold NaN if there is none
 * @property {string} requirement
 */

const [HEIGHT, TOP, BOTTOM] = [230, 14, 188];

/** @param {number} low @param {number} high @param {boolean} log @param {number} from @param {number} to */
function axis(low, high, log, from, to) {
  const warp = log ? Math.log10 : (/** @type {number} */ value) => value;
  const [start, end] = [warp(low), warp(high)];
  const decades = log && end - start >= 2;
  const [first, last] = decades ? [start, end] : [low, high];
  const rough = (last - first) / Math.min(5, Math.abs(to - from) / (from < to ? 70 : 30));
  const unit = decades ? 1 : 10 ** Math.floor(Math.log10(rough));
  const step = decades ? Math.ceil(rough) : unit * ([1, 2, 5].find((factor) => factor * unit >= 0.99 * rough) ?? 10);
  const ticks = Array.from({ length: 8 }, (_, i) => (Math.ceil(first / step - 1e-9) + i) * step)
    .filter((tick) => tick <= last + step * 1e-9)
    .map((tick) => Number((decades ? 10 ** tick : tick).toPrecision(14)));
  return { ticks, at: (/** @type {number} */ value) => from + ((warp(value) - start) / (end - start)) * (to - from) };
}

/** @param {number} tick */
const tickText = (tick) =>
  tick !== 0 && (Math.abs(tick) < 1e-3 || Math.abs(tick) >= 1e6) ? tick.toExponential().replace('+', '') : String(tick);

/** Null if there is nothing to draw. @param {Curve} curve @param {number} width */
export function chart({ name, log, dots, sampled, truth, now, threshold, requirement }, width) {
  const drawn = dots.filter(([, y]) => Number.isFinite(y));
  if (drawn.length === 0 || dots[0][0] === dots[dots.length - 1][0]) {
    return null;
  }
  const values = drawn.map(([, y]) => y);
  const heights = [...(truth ? [0, 1] : values), threshold].filter(Number.isFinite);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const tall = least > 0 && most > 300 * least && (log || most > 1);
  const margin = most - least > 1e-12 * Math.abs(most) ? (most - least) / 20 : Math.abs(most) / 10 || 1;
  const y = tall ? axis(least / 1.5, most * 1.5, true, BOTTOM, TOP) : axis(least - margin, most + margin, false, BOTTOM, TOP);
  const levels = truth ? [0, 1] : y.ticks;
  const yText = (/** @type {number} */ tick) => (truth ? String(tick === 1) : tickText(tick));
  const left = 14 + 7 * Math.max(3, ...levels.map((tick) => yText(tick).length));
  const right = width - 18;
  const x = axis(dots[0][0], dots[dots.length - 1][0], log && dots[0][0] > 0, left, right);
  const line = dots.map(([a, b], i) =>
    Number.isFinite(b) ? `${Number.isFinite(dots[i - 1]?.[1]) ? 'L' : 'M'}${x.at(a).toFixed(1)} ${y.at(b).toFixed(1)}` : '');
  const range = [Math.min(...values), Math.max(...values)].map((value) => yText(Number(value.toPrecision(6))));
  const label = `As ${name} goes from ${drawn[0][0]} to ${drawn[drawn.length - 1][0]}, the values drawn lie between ${range.join(' and ')}`;
  const picture = svg(
    'svg',
    { viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': label, class: 'chart' },
    ...levels.flatMap((tick) => [
      svg('path', { class: 'grid', d: `M${left} ${y.at(tick)}H${right}` }),
      svg('text', { x: left - 7, y: y.at(tick) + 4, 'text-anchor': 'end' }, yText(tick)),
    ]),
    ...x.ticks.flatMap((tick) => [
      svg('path', { class: 'grid', d: `M${x.at(tick)} ${TOP}V${BOTTOM + 4}` }),
      svg('text', { x: x.at(tick), y: BOTTOM + 18, 'text-anchor': 'middle' }, tickText(tick)),
    ]),
    svg('text', { x: (left + right) / 2, y: HEIGHT - 5, 'text-anchor': 'middle', class: 'axis' }, name),
    svg('path', { class: sampled ? 'line sampled' : 'line', d: truth ? '' : line.join('') }),
    ...(sampled ? drawn : []).map(([a, b]) => svg('circle', { class: 'dot', cx: x.at(a), cy: y.at(b), r: 2 })),
  );
  if (Number.isFinite(threshold)) {
    const level = y.at(threshold);
    picture.append(
      svg('path', { class: 'threshold', d: `M${left} ${level}H${right}` }),
      svg('text', { class: 'limit', x: left + 5, y: level < TOP + 18 ? level + 15 : level - 6 }, `required: ${requirement}`),
    );
  }
  if (Number.isFinite(now[1])) {
    picture.append(svg('circle', { class: 'now', cx: x.at(now[0]), cy: y.at(now[1]), r: 5.5 }));
  }
  return picture;
}
