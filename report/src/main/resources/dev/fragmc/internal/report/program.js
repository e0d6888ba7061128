// Runs a formula's steps, forwards for its value and backwards for its derivatives.
import { ADD, DIVIDE, MULTIPLY, SUBTRACT } from './intervals.js';

/** @typedef {import('./data.js').Program} Program */
/** @template T @typedef {import('./intervals.js').Arithmetic<T>} Arithmetic */

const [CONSTANT, INPUT] = [4, 5];

/** Thrown when a run would freeze the page. */
export class OutOfTime extends Error {}

/** @param {number} step @param {number} deadline */
function checkTime(step, deadline) {
  if (step % 256 === 255 && performance.now() > deadline) {
    throw new OutOfTime();
  }
}

/**
 * The value of every step.
 * @template T @param {Arithmetic<T>} numbers @param {Program} program @param {T[]} inputs @param {number} deadline
 */
export function run(numbers, { steps, constants }, inputs, deadline) {
  /** @type {T[]} */
  const values = [];
  for (let at = 0; at < steps.length; at += 3) {
    checkTime(at / 3, deadline);
    const kind = steps[at];
    const left = steps[at + 1];
    if (kind < CONSTANT) {
      values.push(numbers.apply(kind, values[left], values[steps[at + 2]]));
    } else {
      values.push(kind === INPUT ? inputs[left] : numbers.of(...constants[left]));
    }
  }
  return values;
}

/**
 * The derivative by each input that is used, given that by each output.
 * @template T @param {Arithmetic<T>} numbers @param {Program} program @param {T[]} values
 * @param {Map<number, T>} seeds @param {number} deadline
 */
export function back(numbers, { steps, outputs }, values, seeds, deadline) {
  const zero = numbers.of('0');
  const slopes = values.map(() => zero);
  /** @type {(op: number, step: number, amount: T) => void} */
  const pass = (op, step, amount) => {
    slopes[step] = numbers.apply(op, slopes[step], amount);
  };
  seeds.forEach((seed, output) => pass(ADD, outputs[output], seed));
  /** @type {Map<number, T>} */
  const gradient = new Map();
  for (let step = values.length - 1; step >= 0; step--) {
    checkTime(step, deadline);
    const [kind, left, right] = steps.slice(3 * step, 3 * step + 3);
    const slope = slopes[step];
    if (kind === INPUT) {
      gradient.set(left, slope);
    } else if (kind === MULTIPLY) {
      pass(ADD, left, numbers.apply(MULTIPLY, slope, values[right]));
      pass(ADD, right, numbers.apply(MULTIPLY, slope, values[left]));
    } else if (kind === DIVIDE) {
      const share = numbers.apply(DIVIDE, slope, values[right]);
      pass(ADD, left, share);
      pass(SUBTRACT, right, numbers.apply(MULTIPLY, share, values[step]));
    } else if (kind !== CONSTANT) {
      pass(ADD, left, slope);
      pass(kind, right, slope);
    }
  }
  return gradient;
}
