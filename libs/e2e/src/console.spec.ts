// A planner's journeys through `nint ui`, in real Chromium. With NINT_SCREENSHOTS=FOLDER each leaves a picture.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { ROOT } from './cache';
import { chromiumProgram } from './chromium';
import { writeTenants } from './credentials';
import { SMALL } from './jobs.fixture';
import { freePort } from './ports';
import { CLI, Server } from './stack';

const MARKUP = '<img src=x onerror=alert(1)>';
const folder = mkdtempSync(join(tmpdir(), 'nint-console-'));
const ward = join(folder, 'ward');
const troubles: string[] = [];
let ui: ReturnType<typeof spawn>;
let origin: string;
let browser: Browser;
let page: Page;

const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
const shown = (text: string | RegExp) => page.getByText(text).first().waitFor();
const focusedName = () => page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');
const edit = (name: string, from: string | RegExp, to: string) =>
  writeFileSync(join(ward, name), readFileSync(join(ward, name), 'utf8').replace(from, to));

async function picture(name: string): Promise<void> {
  const { NINT_SCREENSHOTS } = process.env;
  if (NINT_SCREENSHOTS) await page.screenshot({ path: join(NINT_SCREENSHOTS, `${name}.png`) });
}

/** The search may also have ended by itself. */
async function stop(): Promise<void> {
  await page.evaluate(`[...document.querySelectorAll('button')].find((one) => one.textContent === 'Stop')?.click()`);
  await button('Delete').waitFor();
}

async function chooseFolder(): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Choose a folder').click()]);
  await chooser.setFiles(ward);
}

beforeAll(async () => {
  cpSync(join(ROOT, 'examples', 'ward'), ward, { recursive: true });
  const flags = ['--http', `127.0.0.1:${await freePort()}`, '--threads', '1', '--job-threads', '1'];
  ui = spawn(process.execPath, [CLI, 'ui', ...flags], { stdio: ['ignore', 'pipe', 'inherit'] });
  const printed = once(ui.stdout as NodeJS.ReadableStream, 'data');
  browser = await chromium.launch(await chromiumProgram());
  origin = /http:\S+/.exec(String(await printed))?.[0] ?? '';
  page = await browser.newPage({ viewport: { width: 1320, height: 860 }, locale: 'en-GB' });
  page.setDefaultTimeout(100_000);
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => /Content.Security|Trusted/.test(message.text()) && troubles.push(message.text()));
  page.on(
    'request',
    (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || troubles.push(request.url()),
  );
  await page.goto(origin);
}, 600_000);

afterEach(() => expect(troubles).toEqual([]));

afterAll(async () => {
  ui.kill('SIGKILL');
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

test("a folder's fault is shown at its cell, and users' text stays text", async () => {
  edit('cover.csv', ',E,', `,${MARKUP},`);
  await chooseFolder();
  await shown('cover.csv, cell B2');
  expect([await page.locator('.faulty').textContent(), await page.locator('img').count()]).toEqual([MARKUP, 0]);
  await picture('fault');
  edit('cover.csv', MARKUP, 'E');
});

test('by keyboard: a roster appears, someone is reported sick, and the replan marks its changes', async () => {
  await page.getByLabel('Search for').fill('100');
  await chooseFolder();
  await page.locator('.people').waitFor();
  await stop();
  expect(await page.locator('.chart .best').getAttribute('d')).toMatch(/^M.*H/);
  await page.getByLabel('Find a person').focus();
  for (const key of ['Tab', 'ArrowDown', ...Array(9).fill('ArrowRight')]) await page.keyboard.press(key);
  while (/: (off|away)/.test(String(await focusedName()))) await page.keyboard.press('ArrowRight');
  const [cell] = String(await focusedName()).split(': ');
  await page.keyboard.press('Enter');
  await shown('Let the replan choose');
  await picture('cover');
  expect(await focusedName()).toBe('Report sick');
  await page.keyboard.press('Enter');
  await shown(/is sick on/);
  expect(await focusedName()).toMatch(new RegExp(`^${cell}: .*; sick`));

  await button(/ 4 Apr 2027: off/)
    .first()
    .click();
  await button('Pin').press('Enter');
  await shown(/is pinned to a day off/);
  await picture('amended');
  await button('Replan').press('Enter');
  await page.locator('td.changed').first().waitFor();
  await stop();
  expect(await page.locator('td.changed', { has: button(new RegExp(`^${cell}: away; was `)) }).count()).toBe(1);
  await picture('replanned');

  const [download] = await Promise.all([page.waitForEvent('download'), button('Workbook').press('Enter')]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'latin1').slice(0, 2)]).toEqual([
    'Sample ward.xlsx',
    'PK',
  ]);
}, 300_000);

test('jobs are filtered, and two are set side by side', async () => {
  await page.getByRole('link', { name: 'all jobs' }).click();
  await page.getByLabel('Name or label').fill('nothing');
  await shown('No job fits');
  await page.getByLabel('Name or label').fill('ward');
  for (const k of [0, 1]) await page.getByRole('checkbox').nth(k).check();
  await picture('list');
  await button(/^Compare/).click();
  await page.locator('article').nth(1).locator('td.changed').first().waitFor();
  const [a, b] = await Promise.all([0, 1].map((k) => page.locator('article').nth(k).locator('td.changed').count()));
  expect(a).toBe(b);
  await picture('compare');
});

test('an example of a shop shows its Gantt chart, and goes on with more time', async () => {
  await page.goto(origin);
  await page.getByLabel('Search for').fill('100');
  await button('factory').click();
  await page.locator('.gantt .task').first().waitFor();
  const first = page.url();
  await button('Give more time').click();
  await page.waitForURL((url) => url.href !== first);
  await page.locator('.gantt .task').first().waitFor();
  await stop();
  await picture('gantt');
  page.once('dialog', (dialog) => void dialog.accept());
  await button('Delete').click();
  await shown('Drop a workbook');
}, 300_000);

test('a server asks for a token, and then takes a dropped model', async () => {
  const [tenants, http] = [join(folder, 'tenants.json'), `127.0.0.1:${await freePort()}`];
  const { north } = writeTenants(tenants, { north: {} });
  const server = await Server.create(['--http', http, '--tenants', tenants, '--threads', '1', '--job-threads', '1']);
  try {
    await server.start();
    await page.goto(`http://${http}/`);
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await shown('The token was refused');
    await page.getByLabel('Token').fill(north);
    await page.keyboard.press('Enter');
    await shown('There are no jobs yet');
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([${JSON.stringify(SMALL.content)}], ${JSON.stringify(`${MARKUP}.lp`)}));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    }`);
    await shown('Verified, and proved best');
    expect([await page.getByRole('heading', { level: 1 }).textContent(), await page.locator('img').count()]).toEqual([
      MARKUP,
      0,
    ]);
    await picture('model');
  } finally {
    await server.stop('SIGKILL');
  }
}, 300_000);
