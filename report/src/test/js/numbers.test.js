// The page's arithmetic, against exact fractions.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADD, DIVIDE, doubles, fractions, SUBTRACT } from '../../main/resources/dev/fragmc/internal/report/intervals.js';
import { compare, decimal, parse } from '../../main/resources/dev/fragmc/internal/report/ratio.js';

/** @typedef {[bigint, bigint]} Ratio */

let seed = 1;
const below = (/** @type {number} */ limit) => (seed = (seed * 48271) % 2147483647) % limit;
const someText = () => `${below(4) ? '' : '-'}${1 + below(1e9)}e${below(30) - 24}`;
const read = (/** @type {string} */ text) => /** @type {Ratio} */ (parse(text));

/** A double, exactly. @param {number} value @returns {Ratio} */
function binary(value) {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) {
    denominator *= 2n;
  }
  return [BigInt(value), denominator];
}

test('both kinds of interval contain the exact value', () => {
  for (let round = 0; round < 40; round++) {
    let [n, d] = read('1');
    let [quick, fine] = [doubles.of('1'), fractions.of('1')];
    for (let step = 0; step < 80; step++) {
      const [op, text] = [below(4), someText()];
      const [m, e] = read(text);
      const sign = m < 0n ? -1n : 1n;
      [n, d] = [[n * e + m * d, d * e], [n * e - m * d, d * e], [n * m, d * e], [n * e * sign, d * m * sign]][op];
      [quick, fine] = [doubles.apply(op, quick, doubles.of(text)), fractions.apply(op, fine, fractions.of(text))];
      for (const [low, high] of [quick.map(binary), fine ?? []]) {
        assert.ok(compare(low, [n, d]) <= 0 && compare([n, d], high) <= 0);
      }
    }
    assert.ok(fractions.digits(fine) > 50);
  }
});

test('only fractions know that 0.1 + 0.2 is 0.3', () => {
  const excess = (/** @type {typeof doubles} */ { of, apply }) => apply(SUBTRACT, apply(ADD, of('0.1'), of('0.2')), of('0.3'));
  assert.ok(Number.isNaN(doubles.sign(excess(doubles))));
  assert.ok(Number.isNaN(doubles.digits(doubles.apply(DIVIDE, doubles.of('1'), excess(doubles)))));
  const { of, apply, sign } = fractions;
  assert.equal(sign(apply(SUBTRACT, apply(ADD, of('0.1'), of('0.2')), of('3/10'))), 0);
});

test('decimals round as those of doubles do, and any text is read or refused', () => {
  for (let round = 0; round < 3000; round++) {
    const [value, digits] = [Number(below(5) ? someText() : `0.${'9'.repeat(1 + below(14))}`), 1 + below(15)];
    assert.equal(Number(decimal(binary(value), digits)), Number(value.toPrecision(digits)));
    const text = Array.from({ length: below(5) }, () => '012.e-+x'[below(8)]).join('');
    assert.equal(parse(text) !== null, /\d/.test(text) && !text.includes('x') && !Number.isNaN(Number(text)), text);
  }
  assert.equal(decimal(read('1/3'), 6), '0.333333');
  assert.equal(decimal(read('25e-401'), 6), '2.5e-400');
  assert.equal(parse('1/0'), null);
});
