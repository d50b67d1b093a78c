import { readFileSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { chromiumPath, launchBrowser } from '../../test/helpers/browser.js';
import { answerOf } from '../../test/helpers/command.js';
import { Client } from '../../test/helpers/edge/client.js';
import { Hosts, until } from '../../test/helpers/edge/hosts.js';
import { HISTORY_FILE, MARKET_FILE, tiny } from '../../test/helpers/edge/studies.js';
import { MARKUP } from '../../test/suites/contract/subject.js';

const TOKEN = 'a-token-for-tests';
const PHONE = { width: 360, height: 740 };

describe.skipIf(!chromiumPath)('the page', () => {
  const hosts = new Hosts();
  let browser: Browser, api: Client, finished: string;

  beforeAll(async () => {
    const [server, launched] = await Promise.all([hosts.serve([], TOKEN), launchBrowser()]);
    [api, browser] = [new Client(server.url, { Authorization: `Bearer ${TOKEN}` }), launched];
    const estimators = ['se', { type: 'ukf', label: MARKUP }];
    finished = await api.start({
      ...tiny,
      name: `earlier ${MARKUP}`,
      volumes: { low: 0.6, high: 1.6 },
      estimators,
    });
    await api.ended(finished);
  });
  afterAll(() => Promise.all([browser.close(), hosts.close()]));

  /** Fails its test if the page throws, breaks its own policy, or turns to another site. */
  async function open(hash: string, { viewport = { width: 1280, height: 900 }, signedIn = true } = {}) {
    const page = await browser.newPage({ viewport });
    const faults: string[] = [];
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => message.text().includes('Content Security') && faults.push(message.text()),
    );
    page.on('request', (request) => request.url().includes(api.url) || faults.push(request.url()));
    onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
    if (signedIn)
      await page.addInitScript(`if (window === top) sessionStorage['fareloop-token'] = '${TOKEN}'`);
    await page.goto(`${api.url}/${hash}`);
    return page;
  }

  const control = (page: Page, label: string) => page.getByLabel(label, { exact: true });
  const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
  const seen = (page: Page, text: string | RegExp) => page.getByText(text, { exact: true }).first().waitFor();
  const runId = async (page: Page) => (await page.waitForURL(/#\/runs\/./), page.url().split('/').at(-1));

  /** What a screen reader says of a control that is marked as wrong. */
  async function complaintAt(page: Page, label: string) {
    const marked = control(page, label).and(page.locator('[aria-invalid=true]'));
    const [id] = (await marked.getAttribute('aria-describedby')).split(' ');
    return page.locator(`#${id}`).textContent();
  }

  async function tabTo(page: Page, text: string) {
    const isThere = () => page.evaluate((wanted) => document.activeElement.textContent === wanted, text);
    for (let presses = 0; presses < 100 && !(await isThere()); presses++) await page.keyboard.press('Tab');
    expect(await isThere()).toBe(true);
  }

  test('by keyboard alone: gives the token, starts a built-in study, watches it, and cancels it', async () => {
    const page = await open('', { signedIn: false });
    for (const [prompt, token] of [
      ['This server needs its token', 'wrong'],
      ['That token was not accepted.', TOKEN],
    ]) {
      await seen(page, prompt);
      await page.keyboard.type(`${token}\n`);
    }
    await seen(page, '24');
    await page.getByRole('radio', { checked: true }).focus();
    await page.keyboard.press('ArrowUp');
    await seen(page, '360');
    await tabTo(page, 'Start the run');
    await page.keyboard.press('Enter');
    await seen(page, /^[1-9]\d* of 360 simulations$/);
    await tabTo(page, 'Cancel the run');
    await page.keyboard.press('Enter');
    await seen(page, 'cancelled');
    const cancelled = await api.run(await runId(page));
    expect(cancelled).toMatchObject({ name: 'paper', status: 'cancelled' });

    await seen(page, 'Partial results');
    await seen(page, 'Unscented Kalman filter');
    await press(page, 'Resume the run');
    await seen(page, /^about .* left$/);
    await press(page, 'Cancel the run');
    expect((await api.ended(cancelled.id)).progress.done).toBeGreaterThanOrEqual(cancelled.progress.done);
  });

  test('shows errors at their fields, and runs the study of the form to its results', async () => {
    const page = await open('');
    await control(page, 'Particles').fill('many');
    await press(page, 'Start the run');
    expect(await complaintAt(page, 'Particles')).toMatch(/must be a number/);
    await control(page, 'Particles').and(page.locator(':focus')).fill('30');
    await control(page, 'Departures').fill('6');
    expect(await complaintAt(page, 'Burn-in')).toMatch(/must be below departures/);
    await control(page, 'Burn-in').fill('2');
    await press(page, 'Remove estimator 1');
    await control(page, 'domestic').uncheck();
    await control(page, 'Market file').setInputFiles(MARKET_FILE);
    await press(page, 'Add volume');
    await page.keyboard.type('high');
    await control(page, 'Setting').selectOption('drift');
    await control(page, 'Values').fill('1, 2');
    await seen(page, '72');
    await press(page, 'Start the run');
    await page.frameLocator('iframe').locator('figure svg').first().waitFor();
    expect((await api.summary(await runId(page))).study).toMatchObject({
      markets: [{ name: 'small' }],
      volumes: { medium: 1, high: 1 },
      estimators: [{ type: 'mle' }, { type: 'ukf' }, { type: 'pf', particles: 30 }],
      sweep: { setting: 'drift', values: [1, 2] },
    });
  });

  test('says what studies ask and what estimators are, warns of a long study, and takes a network', async () => {
    const page = await open('');
    await seen(page, 'How many particles does a particle filter need?');
    await seen(page, /^Keeps a mean and a covariance of demand/);
    await control(page, 'Departures').fill('100000');
    await control(page, 'Replications').fill('200');
    await seen(page, /^This is a long study/);
    for (const [label, value] of [
      ['Departures', '3'],
      ['Burn-in', '1'],
      ['Replications', '1'],
    ])
      await control(page, label).fill(value);
    await control(page, 'domestic').uncheck();
    await control(page, 'connection').check();
    await press(page, 'Start the run');
    await seen(page, 'Results');
    expect((await api.summary(await runId(page))).study).toMatchObject({
      markets: [],
      networks: ['connection'],
    });
  });

  test('shows how the server stands, and why it is not ready', async () => {
    const page = await open('#/runs');
    await seen(page, /^Server ready · 1 worker with 2 threads/);
    // A folder in the place of its probe keeps the server from writing it.
    const probe = join(hosts.folder, 'data', '.probe');
    await until('the probe to be blocked', () =>
      mkdir(probe).then(
        () => true,
        () => false,
      ),
    );
    onTestFinished(() => rmdir(probe));
    await seen(page, /^Server not ready/);
    expect(await page.locator('.server .problem').textContent()).toMatch(
      /^The data folder cannot be written/,
    );
  });

  test('on a phone, the labels of the report’s figures can be read', async () => {
    const page = await open(`#/runs/${finished}`, { viewport: PHONE });
    const svg = page.frameLocator('iframe').locator('figure > svg').first();
    const scale = (await svg.boundingBox()).width / Number(await svg.getAttribute('width'));
    expect(scale * Number(await svg.getAttribute('font-size'))).toBeGreaterThanOrEqual(10);
  });

  test('takes a study as text', async () => {
    const page = await open('');
    await press(page, 'Edit as text');
    await control(page, 'JSON or YAML').fill('markets: [domestik]\nestimators: [se]');
    expect(await complaintAt(page, 'JSON or YAML')).toMatch(/markets\[0\].*did you mean "domestic"/);
  });

  test('finds an earlier run, shows its names as text and its figures, and downloads its files', async () => {
    const page = await open('#/runs');
    await control(page, 'Find by name').fill('earlier');
    await page.waitForFunction(() => document.querySelectorAll('.runs a').length === 1);
    await page.getByRole('link', { name: MARKUP }).click();
    await control(page, 'Volume').selectOption('high');
    const { results } = await api.summary(finished);
    const { efficiency } = results.find(({ estimator, volume }) => estimator === MARKUP && volume === 'high');
    expect(await page.getByRole('row', { name: MARKUP }).locator('b').first().textContent()).toBe(
      efficiency.mean.toFixed(2),
    );
    expect(await page.locator('img').count()).toBe(0);
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'summary.json')]);
    expect(JSON.parse(readFileSync(await download.path(), 'utf8')).results).toEqual(results);
  });

  test('deletes a run once that is confirmed', async () => {
    const id = await api.start(tiny);
    const page = await open(`#/runs/${id}`);
    page.once('dialog', (dialog) => dialog.accept());
    await press(page, 'Delete');
    await page.waitForURL(/#\/runs$/);
    expect((await api.send(`/v1/runs/${id}`)).status).toBe(404);
  });

  test('on a phone: estimates an uploaded history, and no view is wider than the screen', async () => {
    const page = await open('#/estimate', { viewport: PHONE });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await control(page, 'Market file').setInputFiles(MARKET_FILE);
    await press(page, 'Estimate demand');
    expect(await complaintAt(page, 'History')).toMatch(/is missing/);
    await control(page, 'History').setInputFiles(HISTORY_FILE);
    await press(page, 'Estimate demand');
    const { estimate } = await answerOf('estimate', HISTORY_FILE, '--market', MARKET_FILE);
    expect(Number(await page.locator('td b').first().textContent())).toBeCloseTo(estimate.volume[0], 2);
    expect(await width()).toBe(PHONE.width);
    for (const [hash, last] of [
      [`#/new/${finished}`, 'Start the run'],
      ['#/runs', 'done'],
      [`#/runs/${finished}`, 'Downloads'],
    ]) {
      await page.goto(`${api.url}/${hash}`);
      await seen(page, last);
      expect(await width()).toBe(PHONE.width);
    }
  });
});
