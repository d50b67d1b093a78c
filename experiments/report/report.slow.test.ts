import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath, launchBrowser } from '../../test/helpers/browser.js';
import { small } from '../../test/helpers/markets.js';
import { inventedRun, simulatedRun } from '../../test/helpers/runs.js';
import { looksOf } from './drawing/colours.js';
import { drawReport } from './report.js';
import paper from '../studies/paper.json' with { type: 'json' };

const HOSTILE = '</text></svg><img src=x onerror="alert(1)"> &amp; ]]>';
const short = { markets: [small], replications: 3, departures: 8, burnIn: 4 };
const TYPES = ['se', 'mle', 'ukf', 'gamma', 'frozen', 'independent'];
const withParticles = ['ukf', { type: 'pf', particles: 20 }];

const STUDIES = {
  'one simulation of one departure': {
    ...short,
    estimators: ['ukf'],
    replications: 1,
    departures: 1,
    burnIn: 0,
  },
  'twelve long names': {
    ...short,
    volumes: { low: 0.6, 'as much as in the week before the summer holidays begin': 1.6, high: 2 },
    estimators: [...TYPES, ...TYPES].map((type, at) => ({
      type,
      label:
        at === 0
          ? 'W'.repeat(200)
          : `${'a long name that differs only '.repeat(3)}${at}${' in its middle'.repeat(5)}`,
    })),
  },
  'markup in every name': {
    ...short,
    name: HOSTILE,
    markets: [
      { ...small, name: HOSTILE, classes: small.classes.map(({ fare }, at) => ({ name: `<${at}>`, fare })) },
      'domestic',
    ],
    volumes: { [HOSTILE]: 1, 'bell \u0007 and half a pair \ud83d': 2 },
    estimators: [{ type: 'ukf', label: HOSTILE }, 'se'],
  },
  'no efficiency': { ...short, estimators: ['independent'] },
  'no drift, and so no error': { ...short, markets: ['domestic'], estimators: ['frozen', 'se'], drift: 0 },
  'a sweep of an option': {
    ...short,
    estimators: withParticles,
    sweep: { setting: 'particles', values: [5, 500, 50] },
  },
  'a sweep of names': {
    ...short,
    volumes: paper.volumes,
    estimators: ['se', 'ukf'],
    sweep: { setting: 'availability', values: ['exact', 'interpolated'] },
  },
  'a sweep from 0': { ...short, estimators: ['se', 'ukf'], sweep: { setting: 'drift', values: [0, 0.1, 1] } },
  'a sweep of two settings': {
    ...short,
    estimators: ['se', 'gamma'],
    sweep: [
      { setting: 'smoothing', values: [0.1, 0.3] },
      { setting: 'capacity', values: [20, 30] },
    ],
  },
  'a sweep of one value': { ...short, estimators: withParticles, sweep: { setting: 'jump', values: [2] } },
};

const draw = ({ summary, rows }) => drawReport(summary, rows);
const reports = Object.fromEntries(
  await Promise.all(
    Object.entries(STUDIES).map(async ([name, study]) => [name, draw(await simulatedRun(study))]),
  ),
);
reports.paper = draw(
  inventedRun(paper, ({ estimator, replication }) => ({ revenue: 99 - replication / estimator.length })),
);
const namesIn = (report) => reports[report].figures.map(({ name }) => name);

test('a report has the figures that its study can fill, and no others', () => {
  expect(namesIn('no efficiency')).toEqual(['revenue-gap', 'revenue-by-departure', 'flight', 'cost']);
  expect(namesIn('a sweep of an option')).toEqual([
    'sweep',
    'sweep-differences',
    'sweep-likelihood',
    'sweep-particles',
    'differences',
    'efficiency',
    'efficiency-by-group',
    'learning',
    'coverage',
    'revenue-gap',
    'revenue-by-departure',
    'flight',
    'cost',
  ]);
  const papersOwn = ['efficiency', 'revenue-gap'].flatMap((name) => [
    name,
    `${name}-by-volume`,
    `${name}-by-market`,
  ]);
  expect(namesIn('paper')).toEqual(expect.arrayContaining(['paper', ...papersOwn]));
  // Its rows have no times, as on a host whose clock stands still.
  expect(namesIn('paper')).not.toContain('cost');
});

test.for(Object.keys(reports))('%s: no figure is missing a number', (name) => {
  expect(reports[name].html).not.toMatch(/NaN|Infinity|undefined|\[object|⚠/);
});

test("twelve estimators have twelve colours, and the paper's keep theirs in any company", () => {
  const choices = (...types) => types.map((type, at) => ({ type, label: `estimator ${at}` }));
  expect(new Set(looksOf(choices(...TYPES, ...TYPES)).map(({ colour }) => colour)).size).toBe(12);
  expect(looksOf([...choices('frozen', 'ukf'), { type: 'ukf', label: 'ukf' }])[2]).toEqual(
    looksOf(choices('ukf'))[0],
  );
});

/** Texts that stick out of their figure or run into each other. Runs in the page. */
function misplacedTexts() {
  return [...document.querySelectorAll('figure > svg')].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return texts.flatMap(({ text, box }, at) => {
      const outside =
        box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
      const hit = texts.slice(0, at).find((other) => overlap(box, other.box));
      return outside || hit
        ? `${svg.ariaLabel!.slice(0, 40)}: "${text}" on "${hit?.text ?? 'the edge'}"`
        : [];
    });
  });
}

describe.skipIf(!chromiumPath)('in a browser', () => {
  let browser, page;
  const requests: string[] = [];
  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage();
    page.on('request', (request) => requests.push(request.url()));
  });
  afterAll(() => browser?.close());

  test.for(Object.keys(reports))(
    '%s: every label is legible, every file is XML, and nothing is loaded',
    async (name) => {
      const { html, figures } = reports[name];
      await page.setContent(html);
      expect(await page.locator('figure > svg').count()).toBe(figures.length);
      expect(await page.evaluate(misplacedTexts)).toEqual([]);
      const faults = await page.evaluate(
        (files) =>
          files.flatMap(
            (file) =>
              new DOMParser().parseFromString(file, 'image/svg+xml').querySelector('parsererror')
                ?.textContent ?? [],
          ),
        figures.map(({ svg }) => svg.markup),
      );
      expect(faults).toEqual([]);
      expect(requests).toEqual([]);
    },
  );

  test('markup in a name shows as text', async () => {
    await page.setContent(reports['markup in every name'].html);
    expect(await page.locator('img, [onerror]').count()).toBe(0);
    expect(await page.textContent('h1')).toBe(`Study: ${HOSTILE}`);
    for (const place of ['td', 'li b', 'svg text'])
      expect(await page.locator(place).allTextContents()).toContain(HOSTILE);
  });

  test('shortened names stay apart', async () => {
    await page.setContent(reports['twelve long names'].html);
    const names = await page.locator('table').first().locator('td:first-child').allTextContents();
    expect(new Set(names).size).toBe(12);
  });
});
