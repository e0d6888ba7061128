// What is known at one point: whether it is valid, and each property's value and elasticities.
import { DIVIDE, doubles, fractions, MULTIPLY, SUBTRACT } from './intervals.js';
import { back, OutOfTime, run } from './program.js';
import { decimal, parse, same } from './ratio.js';

/** @typedef {import('./data.js').Property} Property */
/** @template T @typedef {import('./intervals.js').Arithmetic<T>} Arithmetic */
/**
 * @typedef {object} Reading
 * @property {string} text
 * @property {boolean} known whether the text is a value
 * @property {number} number NaN if it cannot be drawn
 * @property {boolean} [holds]
 * @property {string} [note]
 */

const DIGITS = 6;
const MOST_DIGITS = 24;
/** A ranking is worth less waiting than a value. */
const RANKING_SHARE = 0.25;

/** @param {string} text @param {string} [note] @returns {Reading} */
const noValue = (text, note) => ({ text, note, known: false, number: NaN });

/**
 * Shows enough digits to tell a value from 1 and from its threshold. It is settled if it has them all.
 * @template T @param {Arithmetic<T>} numbers @param {T} value @param {Property} property
 * @returns {Reading & {settled: boolean}}
 */
function present(numbers, value, { requirement }) {
  const right = Math.floor(numbers.digits(value));
  const inside = numbers.inside(value);
  const marks = [requirement?.threshold ?? ['1', '0'], ['1', '0']];
  const gaps = marks.map(([text, radius]) => numbers.apply(SUBTRACT, value, numbers.of(text, radius)));
  const holds = requirement?.holds[numbers.sign(gaps[0]) + 1];
  if (!inside || !(right >= 2)) {
    const note = 'The formula divides by zero here, or rounding leaves too few of its digits.';
    return { ...noValue('Cannot tell', note), holds, settled: false };
  }
  const number = numbers.ends(value)[0];
  const needs = gaps.map((gap) =>
    numbers.sign(gap) === 0 ? 0 : Math.ceil(Math.log10(Math.abs(number / numbers.ends(gap)[0]))) + 2);
  const wanted = Math.min(MOST_DIGITS, Math.max(DIGITS, ...needs.filter((need) => need > 0)));
  const text = decimal(inside, Math.min(right, wanted));
  const misleads = right < DIGITS || marks.some(([mark], i) => numbers.sign(gaps[i]) !== 0 && same(text, mark));
  const settled = right >= wanted && gaps.every((gap) => !Number.isNaN(numbers.sign(gap)));
  return { text: misleads ? `≈ ${text}` : text, known: true, number, holds, settled };
}

/** @param {import('./data.js').Sample} sample @param {Property} property @returns {Reading} */
export function fromSample({ number, text, holds, note }, property) {
  if (number) {
    const shown = present(fractions, fractions.of(...number), property);
    const rough = `${doubles.ends(doubles.of(number[0]))[0].toPrecision(2)} ± ${Number(number[1]).toPrecision(2)}`;
    return { ...shown, text: shown.known ? shown.text : rough, known: true, holds, note };
  }
  const truth = text === 'true' ? 1 : text === 'false' ? 0 : NaN;
  return text ? { text: text.replace('Infinity', '∞'), known: true, number: truth, holds, note } : noValue('No value', note);
}

/** Whether transitions that remain lead out of every state that has some listed. @param {number[]} exits @param {boolean[]} remains */
function areOpen(exits, remains) {
  /** @type {Map<number, number[]>} */
  const sources = new Map();
  const trapped = new Set();
  for (let at = 0; at < exits.length; at += 3) {
    trapped.add(exits[at]);
    const list = sources.get(exits[at + 1]) ?? [];
    sources.set(exits[at + 1], list);
    if (remains[exits[at + 2]]) {
      list.push(exits[at]);
    }
  }
  const left = [...sources.keys()].filter((state) => !trapped.has(state));
  for (const state of left) {
    sources.get(state)?.forEach((source) => trapped.delete(source) && left.push(source));
  }
  return trapped.size === 0;
}

/** A point in one arithmetic. @template T */
class Evaluation {
  /** @param {Arithmetic<T>} numbers @param {Point} point */
  constructor(numbers, point) {
    this.numbers = numbers;
    this.point = point;
    this.free = point.texts.map((text) => numbers.of(text));
    this.images = run(numbers, point.data.images, this.free, Infinity);
    this.inputs = point.data.images.outputs.map((step) => this.images[step]);
  }

  /** @param {import('./data.js').Program} program */
  outputs(program) {
    const values = run(this.numbers, program, this.inputs, this.point.deadline());
    return program.outputs.map((step) => values[step]);
  }

  /** @returns {{settled: boolean, fault?: string, boundary?: boolean}} */
  validity() {
    const { numbers, point: { data } } = this;
    const one = numbers.of('1');
    const outcome = { settled: true, boundary: false };
    for (const [i, value] of this.outputs(data.guards).entries()) {
      const { kind, text } = data.conditions[i];
      const excess = numbers.apply(SUBTRACT, value, one);
      const sign = numbers.sign(value);
      const over = kind === 'probability' ? numbers.sign(excess) : -1;
      const off = kind === 'sum' && !numbers.ends(excess).every((end) => Math.abs(end) <= data.tolerance);
      if (sign < 0 || over > 0 || off || (Number.isNaN(sign) && !numbers.inside(value))) {
        const inside = numbers.inside(value);
        const rule = off ? 'not 1' : sign < 0 ? 'which is negative' : 'which is more than 1';
        const fault = inside ? `is ${decimal(inside, 20)}, ${rule}` : 'divides by zero';
        return { settled: false, fault: `The ${kind === 'sum' ? 'sum of probabilities' : kind} ${text} ${fault}.` };
      }
      outcome.settled &&= !Number.isNaN(sign + over);
      outcome.boundary ||= sign === 0;
    }
    return outcome;
  }

  /** Whether the formula is proved to hold although a transition vanishes. @param {Property} property */
  continues({ exits, weights }) {
    return !!exits && !!weights && areOpen(exits, this.outputs(weights).map((weight) => this.numbers.sign(weight) > 0));
  }

  /** @param {Property} property @param {import('./data.js').Program} formula */
  read(property, formula) {
    return present(this.numbers, this.outputs(formula)[0], property);
  }

  /** @param {import('./data.js').Program} formula */
  height(formula) {
    const [value] = this.outputs(formula);
    return { number: this.numbers.ends(value)[0], settled: this.numbers.digits(value) >= DIGITS };
  }

  /** Those that are known to a thousandth. It is settled if the others are much smaller. @param {import('./data.js').Program} formula */
  elasticities(formula) {
    const { numbers, point: { data } } = this;
    const deadline = this.point.deadline(RANKING_SHARE);
    const values = run(numbers, formula, this.inputs, deadline);
    const direct = back(numbers, formula, values, new Map([[0, numbers.of('1')]]), deadline);
    /** @type {[number, number][]} */
    const found = [];
    let [largest, doubt] = [0, 0];
    back(numbers, data.images, this.images, direct, deadline).forEach((slope, i) => {
      const elasticity = numbers.apply(DIVIDE, numbers.apply(MULTIPLY, slope, this.free[i]), values[formula.outputs[0]]);
      const [low, high] = numbers.ends(elasticity);
      if (!(numbers.digits(elasticity) >= 2)) {
        doubt = Math.max(doubt, -low, high);
      } else if (low !== 0 && !data.parameters[i].whole) {
        found.push([i, low]);
        largest = Math.max(largest, Math.abs(low));
      }
    });
    return { found: found.filter(([, elasticity]) => Math.abs(elasticity) > doubt), settled: doubt <= largest / 100 };
  }
}

/** Each question is put in doubles, and again in fractions if those leave it open. */
export class Point {
  /** @param {import('./data.js').Data} data @param {string[]} texts @param {number} patience milliseconds for one run */
  constructor(data, texts, patience = 700) {
    this.data = data;
    this.texts = texts;
    this.deadline = (share = 1) => performance.now() + share * patience;
    this.moved = [...texts.keys()].filter((i) => !same(texts[i], data.parameters[i].start));
    /** @type {Evaluation<unknown>[]} */
    this.evaluations = [];
    const unreadable = this.moved.find((i) => {
      const value = parse(texts[i]);
      return !value || (data.parameters[i].whole && value[0] % value[1] !== 0n);
    });
    /** Why there are no values here, if so. @type {Reading | undefined} */
    this.refusal = undefined;
    this.boundary = false;
    if (unreadable !== undefined) {
      const { name, whole } = data.parameters[unreadable];
      this.refusal = noValue('Invalid point', `${name} must be ${whole ? 'a whole number' : 'a number such as 0.25, 1e-3 or 1/3'}.`);
      return;
    }
    const validity = this.settle((evaluation) => evaluation.validity());
    this.boundary = !!validity?.boundary;
    if (validity?.fault) {
      this.refusal = noValue('Invalid point', validity.fault);
    } else if (!validity?.settled) {
      this.refusal = noValue('Cannot tell', 'This point is too close to the edge of the valid points.');
    }
  }

  /** @param {number} level 0 for doubles, 1 for fractions */
  evaluation(level) {
    const numbers = /** @type {Arithmetic<unknown>} */ (level === 0 ? doubles : fractions);
    return (this.evaluations[level] ??= new Evaluation(numbers, this));
  }

  /** Undefined if time ran out. @template {{settled: boolean}} R @param {(evaluation: Evaluation<unknown>) => R} question */
  settle(question) {
    let answer;
    try {
      answer = question(this.evaluation(0));
      return answer.settled ? answer : question(this.evaluation(1));
    } catch (error) {
      if (error instanceof OutOfTime) {
        return answer && 'fault' in answer ? undefined : answer;
      }
      throw error;
    }
  }

  /** The value of a parameter that follows from the others. @param {number} index */
  follower(index) {
    const { numbers, inputs } = this.evaluation(1);
    const value = numbers.inside(inputs[index]);
    return value ? decimal(value, 15) : '';
  }

  /** The formula, if it gives the chain's value here. @param {Property} property */
  formulaOf(property) {
    const holds = () => this.settle((evaluation) => ({ settled: evaluation.continues(property) }))?.settled;
    return !this.refusal && (!this.boundary || holds()) ? property.formula : undefined;
  }

  /** The moved parameters, less those that cannot matter to a property with no formula. @param {Property} property */
  movedFor({ formula, used }) {
    return formula || this.boundary ? this.moved : this.moved.filter((i) => used.includes(i));
  }

  /** What fragmc computed for this very point. @param {Property} property */
  sampleOf(property) {
    const [first, second] = this.movedFor(property);
    if (first === undefined || (property.constant && !this.boundary)) {
      return property.start;
    }
    return second === undefined
      ? property.samples?.find(([i, text]) => i === first && same(text, this.texts[i]))?.[2]
      : undefined;
  }

  /** @param {Property} property @returns {Reading} */
  read(property) {
    if (property.error || this.refusal) {
      return property.error || !this.refusal ? noValue('Not answered', property.error) : this.refusal;
    }
    const formula = this.formulaOf(property);
    const own = formula && this.settle((evaluation) => evaluation.read(property, formula));
    if (own?.known && (own.holds !== undefined || !property.requirement)) {
      return own;
    }
    const sample = this.sampleOf(property);
    if (sample || own) {
      return sample ? fromSample(sample, property) : /** @type {Reading} */ (own);
    }
    if (formula) {
      return noValue('Cannot tell', 'The formula takes too long in this browser.');
    }
    return property.formula || property.constant
      ? noValue('Cannot tell', 'A transition vanishes at this point, so the formula need not hold. Move a little off the edge.')
      : noValue('Not computed', 'Values were computed beforehand at the dots of the curves, with one parameter moved at a time.');
  }

  /** The same as a number that is good enough to draw. @param {Property} property */
  height(property) {
    const formula = this.formulaOf(property);
    const own = formula && this.settle((evaluation) => evaluation.height(formula));
    return own?.settled ? own.number : this.read(property).number;
  }

  /** The largest first; undefined if they are not known here. @param {Property} property */
  elasticities(property) {
    if (!this.data.keepsSums) {
      return undefined;
    }
    const formula = this.formulaOf(property);
    const own = formula && this.settle((evaluation) => evaluation.elasticities(formula));
    const found = own?.settled ? own.found : !this.refusal && this.movedFor(property).length === 0 ? property.elasticities : undefined;
    return found && [...found].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  }
}
