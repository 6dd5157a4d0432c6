// The report, opened from its file in real Chromium.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromiumProgram } from '@nint/e2e';
import { problemFromJson, shopLibrary } from '@nint/problems/kinds';
import { runEmbedded, unbegunResult } from '@nint/runtime';
import { chromium } from 'playwright-core';
import { AWKWARD, EXAMPLES, resultWith, yearResult } from '../results.fixture';
import { reportOf } from './page';

/** The width of A4 paper on its side, within the margins, in pixels. */
const PAPER_WIDTH = 1047;
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
let browser, page, troubles;

beforeAll(async () => (browser = await chromium.launch(await chromiumProgram())), 900_000);

afterEach(async () => {
  await page.close();
  expect(troubles).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Any request beyond the file itself, and any error, is a trouble. */
async function open(result) {
  const file = join(folder, 'report.html');
  writeFileSync(file, reportOf(result));
  [page, troubles] = [await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 } }), []];
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('pageerror', (error) => troubles.push(error.message));
  await page.goto(pathToFileURL(file).href);
  expect(await page.evaluate(() => document.body.innerHTML.match(/NaN|undefined|Infinity/g))).toBeNull();
}

const solved = (name, workLimit) => runEmbedded({ source: { file: join(EXAMPLES, name) }, options: { workLimit } });
const texts = (selector) => page.locator(selector).allTextContents();
const tableIn = (selector) =>
  page.$$eval(`${selector} tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
const pagesOf = async () =>
  (await page.pdf({ format: 'A4', landscape: true })).toString('latin1').match(/\/Type \/Page\b/g).length;

test("the ward's report has the result's grid, cover, loads and costs, and prints on a few pages", async () => {
  const result = await solved('ward', 0.05);
  await open(result);
  const grid = await page.$$eval('.grid .people tr', (rows) =>
    rows.map((row) => [...row.querySelectorAll('td')].map((cell) => cell.textContent[0] ?? '')),
  );
  const shown = grid.flatMap((line, k) =>
    line.flatMap((shift, day) =>
      /[ELN]/.test(shift) ? [{ employee: result.roster.employees[k].id, day, shift }] : [],
    ),
  );
  expect(shown).toEqual(result.schedule.assignments);
  const nights = (await tableIn('#roster .cover')).find(([label]) => label === 'Night');
  expect(nights.slice(1)).toEqual(new Array(28).fill('2/2'));
  const loads = await tableIn('#load tbody');
  expect(loads.map(([name, , , hours]) => [name, Number(hours)])).toEqual(
    result.roster.employees.map(({ name, hours }) => [name, hours]),
  );
  expect((await tableIn('#costs > table')).at(-1)).toEqual([
    'In all',
    result.objective.toLocaleString('en', { maximumFractionDigits: 2 }),
  ]);
  expect(await overflow()).toBeLessThanOrEqual(0);
  await page.emulateMedia({ media: 'print' });
  await page.setViewportSize({ width: PAPER_WIDTH, height: 700 });
  expect(await overflow()).toBeLessThanOrEqual(0);
  expect(await pagesOf()).toBeLessThanOrEqual(5);
});

test('names stay text, and a broken wish, a shortage and a change are each marked without colour', async () => {
  await open(
    resultWith(
      {
        ...AWKWARD,
        published: [
          { employee: 'bo', day: 0, shift: '+D' },
          { employee: '=1+1', day: 0, shift: '+D' },
        ],
      },
      ['00.', '1..'],
    ),
  );
  expect(
    await page.evaluate(() => [window.ran, document.title, document.querySelectorAll('img, script, .people b').length]),
  ).toEqual([undefined, AWKWARD.name, 1]);
  expect((await tableIn('.grid .people'))[0]).toEqual([AWKWARD.employees[0].name, '+D', 'off+D1', '']);
  expect(await page.locator('td.wish').getAttribute('title')).toContain('asked not to work on Sun 2027-03-28');
  expect(await texts('.notes li')).toEqual([expect.stringMatching(/^@Zoë.* asked not to work.*Cost 5$/)]);
  expect((await tableIn('.grid .cover'))[1].slice(1)).toEqual(['1/1', '1/1', '▼0/1']);
  expect((await texts('header dl div')).slice(1, 4)).toEqual(['Short shifts1', 'Broken wishes1', 'Changes2']);
  expect(await texts('td.changed s')).toEqual(['off', '+D']);
  expect((await tableIn('#changes tbody'))[0].slice(2)).toEqual([AWKWARD.shifts[0].name, 'Night']);
});

test('with 150 people over a year, it fits the window, keeps the dates in view, and finds a person', async () => {
  await open(yearResult());
  expect(await overflow()).toBeLessThanOrEqual(0);
  await page.click('nav a:text("6 Dec")');
  await page.locator('#block-12 .people tr').nth(100).scrollIntoViewIfNeeded();
  const { y, height } = await page.locator('#block-12 thead').boundingBox();
  const nav = await page.locator('nav').boundingBox();
  expect([y >= nav.y + nav.height, y + height < 100]).toEqual([true, true]);
  const isClipped = (cells) => cells.some((cell) => cell.scrollWidth > cell.clientWidth);
  expect(await page.$$eval('#block-12 .cover td, #block-12 .people th', isClipped)).toBe(false);
  expect((await page.locator('#block-12 .people td').first().boundingBox()).width).toBeGreaterThan(24);
  await page.fill('#find', 'person 149');
  expect(await texts('.people tr:not([hidden]) > th[scope=row]')).toEqual(
    new Array(15).fill('Person 149 Double-Barrelled'),
  );
});

test("a commitment problem's report stacks output up to demand, and shows commitments and prices", async () => {
  const result = await solved('plants.json', 0.3);
  await open(result);
  const [top, demand] = await page.$$eval('#output polygon:last-of-type, #output polyline', (shapes) =>
    shapes.map((shape) => shape.getAttribute('points')),
  );
  expect(top.startsWith(demand)).toBe(true);
  const switching = result.schedule.units.filter(({ on }) => new Set(on).size === 2).map(({ name }) => name);
  expect((await texts('.runs svg[role=img] text')).sort()).toEqual(switching.sort());
  expect((await tableIn('#prices tbody')).map((row) => Number(row[3]))).toEqual(
    result.prices.energy.map((price) => expect.closeTo(price, 1)),
  );
  expect(await texts('#prices polyline title')).toEqual(['Energy', 'Reserve']);
});

test("a model's report has the objective and the bound over time, and the penalty stages", async () => {
  await open(await solved('depots.lp', 1));
  expect(await texts('header dd')).toEqual(expect.arrayContaining(['Verified, and proved best', '1,448']));
  expect(await texts('#progress polyline title')).toEqual(['Best solution', 'Proved bound']);
  expect(await page.locator('#stages polyline').count()).toBeGreaterThan(0);
});

test('a report with no solution says why', async () => {
  const conflict = {
    summary: 'The cover on <day 1> cannot be met.',
    rules: [{ rule: 'cover', message: 'It needs 9.' }],
  };
  const diagnosis = { summary: 'Rows conflict.', items: [{ message: 'x <= 1' }], omitted: 2 };
  await open({ ...unbegunResult(), status: 'infeasible', conflict, diagnosis });
  expect(await texts('#diagnosis li')).toEqual(['x <= 1', 'and 2 more']);
  expect(await texts('#conflict p, #conflict li')).toEqual([conflict.summary, 'It needs 9.']);
});

test("a shop's report has a bar for each task, its critical path and its late jobs, and zooms and finds a job", async () => {
  const factory = (await shopLibrary().readShop(join(EXAMPLES, 'factory'))).definition();
  const jobs = factory.jobs.map((job) => ({ ...job, name: '<script>alert(1)</script>' }));
  const result = await runEmbedded({
    source: { instance: problemFromJson({ ...factory, jobs }) },
    options: { workLimit: 0.01 },
  });
  await open(result);
  const count = (selector) => page.locator(selector).count();
  expect(await count('#jobs .gantt .task')).toBe(result.schedule.tasks.length);
  expect(await count('#jobs .gantt .critical')).toBe(result.shop.criticalPath.length);
  expect(await count('#late tbody tr')).toBe(result.shop.jobs.filter(({ due, end }) => end > due).length);
  expect(await texts('#jobs tbody small')).toEqual(jobs.map(({ name }) => name));
  const width = async () => (await page.locator('#resources .gantt .task rect').first().boundingBox()).width;
  const before = await width();
  await page.check('input[name=zoom][value="16"]');
  expect(await width()).toBeGreaterThan(8 * before);
  await page.fill('#job', 'w1');
  expect(await count('#jobs .gantt .task:not(.dim)')).toBe(3);
  expect(await overflow()).toBeLessThanOrEqual(0);
  expect(await pagesOf()).toBeLessThanOrEqual(6);
});
