// Exact fractions, and their decimal text.

/** @typedef {[numerator: bigint, denominator: bigint]} Ratio The denominator is positive. */

/** @param {bigint} n */
export const magnitude = (n) => (n < 0n ? -n : n);

/** At most 3 more than the true number. @param {bigint} n */
export const bits = (n) => 4 * magnitude(n).toString(16).length;

/** A decimal or a fraction, or null if the text is neither. @param {string} text @returns {Ratio | null} */
export function parse(text) {
  const fraction = /^([-+]?\d+)\/(0*[1-9]\d*)$/.exec(text);
  if (fraction) {
    return [BigInt(fraction[1]), BigInt(fraction[2])];
  }
  const parts = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d{1,5}))?$/i.exec(text);
  if (!parts) {
    return null;
  }
  const digits = BigInt(parts[1] + parts[2] + parts[3]);
  const shift = BigInt(Number(parts[4] ?? 0) - parts[3].length);
  return shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
}

/** @param {Ratio} a @param {Ratio} b */
export const compare = (a, b) => Math.sign(Number(a[0] * b[1] - b[0] * a[1]));

/** Whether two texts are the same number. @param {string} a @param {string} b */
export function same(a, b) {
  if (a === b || Number(a) < Number(b) || Number(a) > Number(b)) {
    return a === b;
  }
  const [x, y] = [parse(a), parse(b)];
  return x !== null && y !== null && compare(x, y) === 0;
}

/** Rounds to significant digits. @param {Ratio} ratio @param {number} digits */
export function decimal([n, d], digits) {
  if (n === 0n) {
    return '0';
  }
  const shift = digits + 4 - Math.floor((bits(n) - bits(d)) * Math.log10(2));
  const scale = 10n ** BigInt(Math.abs(shift));
  const long = String(shift < 0 ? magnitude(n) / (d * scale) : (magnitude(n) * scale) / d);
  const rounded = String((BigInt(long.slice(0, digits + 1)) + 5n) / 10n);
  const exponent = long.length - shift - 1 + rounded.length - digits;
  const kept = rounded.replace(/0+$/, '');
  const pointed = (/** @type {number} */ at) =>
    kept.length > at ? `${kept.slice(0, at)}.${kept.slice(at)}` : kept.padEnd(at, '0');
  const sign = n < 0n ? '-' : '';
  if (exponent < -4 || exponent >= Math.max(digits, 6)) {
    return `${sign}${pointed(1)}e${exponent}`;
  }
  return sign + (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${kept}` : pointed(exponent + 1));
}

/** A double that is off by less than one in its last place. @param {Ratio} ratio */
export const toDouble = (ratio) => Number(decimal(ratio, 19));

/** The same for a text, or NaN. @param {string} text */
export function numberOf(text) {
  const ratio = text.includes('/') ? parse(text) : null;
  return ratio ? toDouble(ratio) : Number(text);
}
