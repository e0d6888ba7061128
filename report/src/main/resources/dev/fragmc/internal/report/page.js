// Puts the page together, and keeps it current.
import { Card } from './card.js';
import { Controls } from './controls.js';
import { byId } from './dom.js';
import { Point } from './point.js';

const PRINTED_EQUATIONS = 80;

/** @type {import('./data.js').Data} */
const report = JSON.parse(byId('data').textContent);
const origin = new Point(report, report.parameters.map(({ start }) => start));

/** Each property's most influential parameter comes before any one's second. */
function byInfluence() {
  const places = report.parameters.map(() => report.parameters.length);
  for (const property of report.properties) {
    origin.elasticities(property)?.forEach(([i], place) => (places[i] = Math.min(places[i], place)));
  }
  return [...places.keys()].filter((i) => report.parameters[i].needed).sort((a, b) => places[a] - places[b]);
}

const controls = new Controls(report, byInfluence(), refresh);
const cards = report.properties.map((property, i) => new Card(property, i, origin, (index) => controls.reveal(index)));
let announcement = 0;

/** @param {number} [moved] */
function refresh(moved) {
  const point = new Point(report, [...controls.texts]);
  controls.followers.forEach((output, i) => (output.value = point.follower(i)));
  for (const card of cards) {
    card.follow(moved);
    card.update(point);
  }
  const { refusal } = point;
  byId('fault').textContent = refusal ? `${refusal.text}. ${refusal.note}` : '';
  const pairs = report.parameters.map(({ name, scale }, i) => `${name}=${scale === undefined ? point.follower(i) : point.texts[i]}`);
  byId('point').textContent = pairs.filter((_, i) => report.parameters[i].needed).join(', ');
  if (moved !== undefined) {
    // A screen reader hears the values once the slider rests.
    clearTimeout(announcement);
    announcement = window.setTimeout(() => {
      byId('spoken').textContent = cards.map(({ chip }) => chip.textContent).join('. ');
    }, 600);
  }
}

byId('summary').append(...cards.map(({ chip }) => chip));
byId('cards').append(...cards.map(({ element }) => element));
byId('parameters').hidden = controls.order.length === 0;
byId('live').hidden = false;
refresh();

let pageWidth = window.innerWidth;
window.addEventListener('resize', () => {
  if (pageWidth !== window.innerWidth) {
    pageWidth = window.innerWidth;
    refresh();
  }
});

// Paper cannot be unfolded, but need not repeat much the same picture.
window.addEventListener('beforeprint', () => {
  const folded = [...document.querySelectorAll('details')].filter(({ open }) => !open);
  const firstPicture = folded.find((part) => part.querySelector('.picture'));
  for (const part of folded) {
    part.open = part.querySelector('.picture') ? part === firstPicture : part.querySelectorAll('.equation').length <= PRINTED_EQUATIONS;
  }
  window.addEventListener('afterprint', () => folded.forEach((part) => (part.open = false)), { once: true });
});
