// Typesets equations as MathML.
import { html, math } from './dom.js';

const GREEK = new Map(
  Object.entries({
    alpha: 'α', beta: 'β', gamma: 'γ', delta: 'δ', epsilon: 'ε', theta: 'θ', kappa: 'κ', lambda: 'λ',
    mu: 'μ', nu: 'ν', pi: 'π', rho: 'ρ', sigma: 'σ', tau: 'τ', phi: 'φ', omega: 'ω',
  }),
);

/** A longer quotient keeps its slash, as a fraction cannot be broken across lines. */
const MAX_FRACTION = 90;

/** @typedef {{parts: Element[], bracketed?: boolean}} Factor */

/** @param {string} symbol */
function operator(symbol) {
  const element = math('mo', symbol === '-' ? '−' : symbol);
  element.setAttribute('stretchy', 'false');
  return element;
}

/** @param {Factor} factor */
const bare = ({ parts, bracketed }) => math('mrow', ...(bracketed ? parts.slice(1, -1) : parts));

/** @param {string} token */
function atom(token) {
  const [, mantissa, exponent] = /^([\d.]+)(?:e\+?(-?\d+))?$/i.exec(token) ?? [];
  if (exponent) {
    const power = math('msup', math('mn', '10'), math('mn', exponent.replace('-', '−')));
    return { parts: [operator('('), math('mn', mantissa), operator('×'), power, operator(')')], bracketed: true };
  }
  const [, stem = token, index] = /^([^_]+)_(.+)$/.exec(token) ?? [];
  const name = mantissa ? math('mn', mantissa) : math('mi', GREEK.get(stem) ?? stem);
  return { parts: [index ? math('msub', name, math('mtext', index)) : name] };
}

/** The pieces of an expression, between which a line may break. @param {string} expression */
function pieces(expression) {
  const tokens = expression.match(/[\d.]+(?:e[-+]?\d+)?|[^-+*/^()\s]+|\S/gi) ?? [];
  let next = 0;
  const sees = (/** @type {string[]} */ ...symbols) => symbols.includes(tokens[next]);
  const length = (/** @type {Factor} */ factor) => factor.parts.map((part) => part.textContent).join('').length;

  /** @returns {Factor} */
  function power() {
    const token = tokens[next++] ?? '';
    if (token === '-') {
      return { parts: [math('mrow', operator('-'), ...power().parts)] };
    }
    const base = token === '(' ? { parts: [operator('('), ...sum(), operator(')')], bracketed: true } : atom(token);
    if (!sees('^')) {
      // A fraction needs no brackets.
      return base.parts.length === 3 && base.parts[1].localName === 'mfrac' ? { parts: [base.parts[1]] } : base;
    }
    next++;
    return { parts: [math('msup', math('mrow', ...base.parts), bare(power()))] };
  }

  function product() {
    let left = power();
    while (sees('*', '/')) {
      const quotient = tokens[next++] === '/';
      const right = power();
      left = quotient && Math.max(length(left), length(right)) < MAX_FRACTION
        ? { parts: [math('mfrac', bare(left), bare(right))] }
        : { parts: [...left.parts, operator(quotient ? '/' : '·'), ...right.parts] };
    }
    return left.parts;
  }

  /** Reads the closing bracket too. */
  function sum() {
    const parts = product();
    while (sees('+', '-')) {
      parts.push(operator(tokens[next++]), ...product());
    }
    next++;
    return parts;
  }
  return sum();
}

/** An expression that ends in an ellipsis was cut short, and stays plain text. @param {[string, string]} definition */
export function equation([name, expression]) {
  const cut = expression.endsWith('...');
  const lines = [math('math')];
  for (const part of [...atom(name).parts, operator('='), ...(cut ? [] : pieces(expression))]) {
    // Browsers do not break a formula, so a long one is set as several.
    const line = lines[lines.length - 1];
    if (line.textContent.length > 20 && /^[+−·/]$/.test(part.textContent)) {
      part.setAttribute('form', 'infix');
      lines.push(math('math', part));
    } else {
      line.append(part);
    }
  }
  lines.forEach((line) => line.setAttribute('displaystyle', 'true'));
  return html('div', { class: 'equation' }, ...lines, cut ? html('code', {}, expression) : '');
}
