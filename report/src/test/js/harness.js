// Runs fragmc, and opens its pages from disk.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

export const ROOT = fileURLToPath(new URL('../../../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'fragmc-report-'));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});
/** Script errors, refusals by the page's policy, dialogues and requests. @type {string[]} */
const faults = [];

afterEach(() => assert.deepEqual(faults.splice(0), []));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** A file in the folder of this run. @param {string} name @param {string} [text] */
export function file(name, text) {
  if (text !== undefined) {
    writeFileSync(join(folder, name), text);
  }
  return join(folder, name);
}

/** @param {string[]} words */
export const fragmc = (...words) =>
  execFileSync(process.env.FRAGMC ?? join(ROOT, 'fragmc'), words, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' });

/** @param {string} path @param {import('playwright-core').BrowserContextOptions} [options] */
export async function open(path, options) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(path).href;
  page.setDefaultTimeout(10_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  return {
    page,
    slider: (/** @type {string} */ name) => page.getByRole('slider', { name, exact: true }),
    field: (/** @type {string} */ name) => page.getByRole('textbox', { name, exact: true }),
    values: () => page.locator('.value strong').allTextContents(),
    verdicts: () => page.locator('.value .badge').allTextContents(),
  };
}

/** Opens the page of `fragmc report` with these arguments. @param {string[]} words */
export function report(...words) {
  fragmc('report', ...words, '--out', file('page.html'));
  return open(file('page.html'));
}

/** The page shows six digits or more. @param {string[]} shown @param {number[]} expected */
export function assertShows(shown, expected) {
  assert.equal(shown.length, expected.length);
  expected.forEach((value, i) =>
    assert.ok(Math.abs(Number(shown[i]) - value) <= 5e-6 * Math.abs(value), `${shown[i]} is not ${value}`));
}
