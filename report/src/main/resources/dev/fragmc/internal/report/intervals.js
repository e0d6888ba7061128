// Two arithmetics of intervals that contain the true value: a quick one, and one that is exact while it can be.
import { bits, compare, magnitude, numberOf, parse, toDouble } from './ratio.js';

/** @typedef {import('./ratio.js').Ratio} Ratio */
/**
 * @template T
 * @typedef {object} Arithmetic
 * @property {(text: string, radius?: string) => T} of
 * @property {(op: number, a: T, b: T) => T} apply
 * @property {(a: T) => number} sign NaN if it is not proved
 * @property {(a: T) => [number, number]} ends approximate; NaN after a division by what may be 0
 * @property {(a: T) => number} digits how many are right
 * @property {(a: T) => Ratio | null} inside some number of the interval
 */

export const [ADD, SUBTRACT, MULTIPLY, DIVIDE] = [0, 1, 2, 3];

/** @param {number} low @param {number} high @returns {[number, number]} */
function outwards(low, high) {
  return Number.isFinite(low) && Number.isFinite(high)
    ? [low - Math.abs(low) * 2 ** -51 - 1e-300, high + Math.abs(high) * 2 ** -51 + 1e-300]
    : [NaN, NaN];
}

/** @param {[number, number]} a */
const isZero = (a) => a[0] === 0 && a[1] === 0;

/** @type {Arithmetic<[number, number]>} */
export const doubles = {
  of(text, radius = '0') {
    const value = numberOf(text);
    const near = text === '0' ? /** @type {[number, number]} */ ([0, 0]) : outwards(value, value);
    return radius === '0' ? near : outwards(near[0] - Number(radius), near[1] + Number(radius));
  },
  apply(op, a, b) {
    if (op <= SUBTRACT) {
      if (isZero(b)) {
        return a;
      }
      return op === ADD ? outwards(a[0] + b[0], a[1] + b[1]) : outwards(a[0] - b[1], a[1] - b[0]);
    }
    if (Number.isNaN(a[0] + b[0]) || (op === DIVIDE && b[0] <= 0 && b[1] >= 0)) {
      return [NaN, NaN];
    }
    if (isZero(a) || isZero(b)) {
      return [0, 0];
    }
    const by = op === DIVIDE ? outwards(1 / b[1], 1 / b[0]) : b;
    const p = a[0] * by[0], q = a[0] * by[1], r = a[1] * by[0], s = a[1] * by[1];
    return outwards(Math.min(p, q, r, s), Math.max(p, q, r, s));
  },
  sign: (a) => (a[0] > 0 ? 1 : a[1] < 0 ? -1 : isZero(a) ? 0 : NaN),
  ends: (a) => a,
  digits: (a) => (isZero(a) ? Infinity : Math.log10(Math.abs(a[0]) / (a[1] - a[0])) - 1),
  inside: (a) => parse(String(a[0] / 2 + a[1] / 2)),
};

const EXACT_BITS = 512;
const KEPT_BITS = 256;

/** @param {number} op @param {Ratio} a @param {Ratio} b @returns {Ratio} */
function exactly(op, [n, d], [m, e]) {
  if (op === DIVIDE) {
    return m < 0n ? [-n * e, -d * m] : [n * e, d * m];
  }
  return [op === MULTIPLY ? n * m : op === ADD ? n * e + m * d : n * e - m * d, d * e];
}

/** @param {Ratio} ratio @returns {Ratio} */
function reduced([n, d]) {
  let [a, b] = [d, magnitude(n)];
  while (b !== 0n) {
    [a, b] = [b, a % b];
  }
  return [n / a, d / a];
}

/** A shorter number just below (-1n) or above (1n). @param {Ratio} ratio @param {bigint} side @returns {Ratio} */
function shortened([n, d], side) {
  const shift = BigInt(KEPT_BITS - bits(n) + bits(d));
  if (n === 0n) {
    return [0n, 1n];
  }
  return shift < 0n ? [(n / (d << -shift) + side) << -shift, 1n] : [(n << shift) / d + side, 1n << shift];
}

/** Both ends are one object while a value is exact. @type {Arithmetic<[Ratio, Ratio] | null>} */
export const fractions = {
  of(text, radius = '0') {
    const [value, reach] = [parse(text), parse(radius)];
    if (!value || !reach) {
      return null;
    }
    return radius === '0' ? [value, value] : [exactly(SUBTRACT, value, reach), exactly(ADD, value, reach)];
  },
  apply(op, a, b) {
    if (!a || !b || (op === DIVIDE && !fractions.sign(b))) {
      return null;
    }
    if (a[0] === a[1] && b[0] === b[1]) {
      const value = exactly(op, a[0], b[0]);
      if (value[0] !== 0n && bits(value[1]) + bits(value[0]) > 2 * EXACT_BITS) {
        return [shortened(value, -1n), shortened(value, 1n)];
      }
      const least = reduced(value);
      return [least, least];
    }
    // Sums, and products of positive numbers, are monotone, so two corners of the four will do.
    const [least, most] = op === SUBTRACT || op === DIVIDE ? [b[1], b[0]] : b;
    const corners = op <= SUBTRACT || (a[0][0] >= 0n && b[0][0] >= 0n)
      ? [exactly(op, a[0], least), exactly(op, a[1], most)]
      : a.flatMap((x) => b.map((y) => exactly(op, x, y))).sort(compare);
    return [shortened(corners[0], -1n), shortened(corners[corners.length - 1], 1n)];
  },
  sign(a) {
    const [low, high] = a ? a.map((end) => Math.sign(Number(end[0]))) : [NaN, NaN];
    return low === high ? low : NaN;
  },
  ends: (a) => (a ? [toDouble(a[0]), toDouble(a[1])] : [NaN, NaN]),
  digits(a) {
    const width = a && exactly(SUBTRACT, a[1], a[0]);
    if (!a || !width) {
      return NaN;
    }
    return width[0] === 0n ? Infinity : Math.log10(Math.abs(toDouble(exactly(DIVIDE, a[0], width)))) - 1;
  },
  inside: (a) => a && a[0],
};
