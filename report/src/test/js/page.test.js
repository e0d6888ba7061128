// The pages of `fragmc report`, as their readers use them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertShows, file, fragmc, open, report } from './harness.js';

/** The values of `fragmc eval`. @param {string} result @param {string} point @returns {number[]} */
const evaluated = (result, point) =>
  JSON.parse(fragmc('eval', result, '--at', point, '--format', 'json')).results.map((/** @type {{value: number}} */ one) => one.value);

/** A model whose state 0 has these branches. @param {string} name @param {string} constants @param {string} branches */
const oneStep = (name, constants, branches) =>
  file(name, `dtmc ${constants} module m s : [0..3]; [] s=0 -> ${branches}; [] s>0 -> true; endmodule`);

test('retry', async (t) => {
  const result = file('retry.json');
  fragmc('check', 'models/retry.pm', 'models/retry.props', '--out', result);
  const { page, slider, field, values, verdicts } = await report(
    'models/retry.pm', 'models/retry.props', '--at', 'p=0.9,r=0.5', '--region', 'p=0:1,r=0:1');
  const move = async (/** @type {string} */ p, /** @type {string} */ r) => {
    await field('p').fill(p);
    await field('r').fill(r);
    return values();
  };

  await t.test('keys and the mouse move a slider, and the values are those of eval', async () => {
    assert.match((await verdicts())[0], /0.99 not met/);
    await slider('p').press('ArrowRight');
    assert.equal(await field('p').inputValue(), '0.91');
    assert.equal(await slider('p').getAttribute('aria-valuetext'), '0.91');
    await slider('r').click({ position: { x: 60, y: 10 } });
    const r = await field('r').inputValue();
    assert.notEqual(r, '0.5');
    const [success, requests] = evaluated(result, `p=0.91,r=${r}`);
    assertShows(await values(), [success, requests, success]);
    await page.getByRole('button', { name: 'Reset' }).press('Enter');
    assertShows(await values(), [0.9 / 0.95, 1 / 0.95, 0.9 / 0.95]);
  });

  await t.test('the ranking and the curve follow', async () => {
    await move('0.5', '0.8');
    // The elasticities of p/D, with D = 1-(1-p)r, are (1-p)r/D by r and (1-r)/D by p.
    assert.deepEqual(await page.locator('#property-0 li').allTextContents(), ['r+0.667', 'p+0.333']);
    assert.match((await page.locator('#property-0 .chart').getAttribute('aria-label')) ?? '', /As r goes from 0 to 1.* 0.5 and 1$/);
    assert.equal(await page.locator('#property-2 .threshold').count(), 1);
  });

  await t.test('an invalid point has a reason and no value', async () => {
    for (const [p, reason] of [['1.2', /probability .*p is/], ['1.00000000000000000001', /probability/], ['x', /p must be a number/], ['', /p must/]]) {
      assert.deepEqual(await move(String(p), '0.5'), Array(3).fill('Invalid point'));
      assert.match(await page.getByRole('alert').innerText(), RegExp(reason));
      assert.equal(await page.locator('.now, .value .badge').count(), 0);
    }
  });

  await t.test('the boundary, cancellation and the threshold', async () => {
    assert.deepEqual(await move('0', '0.75'), ['0', '4', '0']);
    assert.deepEqual(await move('0', '1'), Array(3).fill('Cannot tell'));
    assertShows(await move('1e-20', '0.99999999999999999997'), [0.25, 2.5e19, 0.25]);
    await move('0.9', '10/11');
    assert.match((await verdicts())[0], /0.99 met/);
    await move('0.9', '0.90909090909090909090909090');
    assert.match((await verdicts())[0], /0.99 not met/);
  });

  await t.test('it has equations, fragments and the region, and fits a phone', async () => {
    assert.ok(await page.locator('#property-0 mfrac').isVisible());
    assert.equal(await page.locator('#property-2 .picture').count(), 2);
    assert.match(await page.locator('#property-2').innerText(), /violated[^]*% safe/);
    await page.setViewportSize({ width: 340, height: 700 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  });

  await t.test('without scripts it lists the starting values', async () => {
    const plain = await open(file('page.html'), { javaScriptEnabled: false });
    assert.match(await plain.page.locator('li').first().innerText(), /success: about 0.94736842/);
  });
});

test('the search finds a parameter of a saved result that is not listed', async () => {
  const [result, start] = [file('fx.json'), '*=0.9,x=0.6,y1=0.3,y2=0.3,z1=0.3,z2=0.3'];
  fragmc('check', 'models/fx.pm', 'models/fx.props', '--out', result);
  const { page, slider, values } = await report(result, '--at', start);
  assert.equal(await page.getByRole('slider').count(), 12);
  assert.equal(await slider('r52').count(), 0);
  await page.getByRole('searchbox').fill('R5');
  assert.equal(await page.getByRole('slider').count(), 2);
  await slider('r52').press('Home');
  assertShows(await values(), evaluated(result, `${start},r52=0`));
  assert.match((await page.locator('#property-0').textContent()) ?? '', /in 6 fragments.*made from a result/);
});

test('a formula that jumps at the boundary, and a property with none', async () => {
  const model = file('decay.sm', "ctmc const double a; const double b; module m s : [0..2]; [] s=0 -> a : (s'=1); [] s=1 -> b : (s'=2); endmodule");
  const { slider, field, values, page } = await report(
    model, '-p', 'P=? [ F s=2 ]', '-p', 'P=? [ F<=2 s>0 ]', '--at', 'a=0.5,b=1', '--region', 'a=0:1');
  await slider('a').press('ArrowLeft');
  assertShows(await values(), [1, 1 - Math.exp(-2 * Number(await field('a').inputValue()))]);
  await slider('a').press('Home');
  assert.deepEqual(await values(), ['0', '0']);
  await slider('b').press('End');
  assert.deepEqual(await values(), ['Cannot tell', 'Not computed']);
  await field('a').fill('0.25');
  assert.deepEqual(await values(), ['1', 'Not computed']);
  assert.equal(await page.locator('#property-1 .now, #property-1 li').count(), 0);
});

test('in a row p+q=1, one follows the other', async () => {
  const model = oneStep('row.pm', 'const double p; const double q;', "p : (s'=1) + q : (s'=2)");
  const { page, slider, values } = await report(model, '-p', 'P=? [ F s=2 ]', '--at', 'p=0.8');
  assert.deepEqual(await page.locator('.ranking li').allTextContents(), ['p−4.00']);
  await slider('p').press('ArrowRight');
  assert.equal(await page.locator('output').textContent(), '0.19');
  assert.deepEqual(await values(), ['0.19']);
  await slider('p').press('End');
  assert.deepEqual(await values(), ['0']);
});

test('a rounded constant leaves a tie undecided', async () => {
  const model = oneStep('root.pm', 'const double p; const double h = pow(0.5, 0.5);', "p*h*h : (s'=1) + 1-p*h*h : (s'=2)");
  const { field, verdicts } = await report(model, '-p', 'P>=0.25 [ F s=1 ]', '--at', 'p=0.6');
  assert.match((await verdicts())[0], /0.25 met/);
  await field('p').fill('0.5');
  assert.match((await verdicts())[0], /undecided/);
});

test('names stay text', async () => {
  const names = ['</script><script>alert(1)</script>', '__proto__', `'"><img src=x onerror=alert(2)>{{script}}<!--$1`];
  const to = (/** @type {number} */ value, /** @type {unknown} */ exp) =>
    ({ location: 'l', probability: { exp }, assignments: [{ ref: names[2], value }] });
  const chance = { op: '*', left: names[0], right: names[1] };
  const reach = { op: 'Pmin', exp: { op: 'F', exp: { op: '=', left: names[2], right: 1 } } };
  const model = file('<i>&amp;.jani', JSON.stringify({
    'jani-version': 1, name: names[0], type: 'dtmc',
    constants: names.slice(0, 2).map((name) => ({ name, type: 'real' })),
    variables: [{ name: names[2], type: { kind: 'bounded', base: 'int', 'lower-bound': 0, 'upper-bound': 2 }, 'initial-value': 0 }],
    properties: names.map((name) => ({ name, expression: { op: 'filter', fun: 'values', states: { op: 'initial' }, values: reach } })),
    automata: [{
      name: 'a', locations: [{ name: 'l' }], 'initial-locations': ['l'],
      edges: [{
        location: 'l', guard: { exp: { op: '=', left: names[2], right: 0 } },
        destinations: [to(1, chance), to(2, { op: '-', left: 1, right: chance })],
      }],
    }],
    system: { elements: [{ automaton: 'a' }] },
  }));
  const { page, field, values } = await report(model, '--at', '*=0.5');
  assert.equal(await page.title(), '<i>&amp;.jani');
  assert.deepEqual(await page.locator('#cards h2').allTextContents(), names);
  await field('__proto__').fill('0.2');
  assert.deepEqual(await values(), Array(3).fill('0.1'));
  assert.equal(await page.locator('img, i').count(), 0);
  assert.equal(await page.locator('script').count(), 2);
});
