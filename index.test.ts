import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { VERSION } from './engine/support/version.js';
import { chromiumPath, launchBrowser } from './test/helpers/browser.js';
import { expectClose } from './test/helpers/close.js';
import { answerOf, fromRoot, scratchFolder } from './test/helpers/command.js';
import { examples } from './test/helpers/docs.js';
import { referenceJson, small } from './test/helpers/markets.js';
import * as gpu from './gpu.js';
import * as library from './index.js';

test('the exports are those that were promised', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'backtest',
    'bound',
    'compare',
    'daily',
    'defineEstimator',
    'estimate',
    'fit',
    'forecast',
    'importBookings',
    'loadMarket',
    'optimize',
    'runStudy',
    'simulate',
    'sizeStudy',
  ]);
  expect(Object.keys(gpu)).toEqual(['openGpuBackend']);
  const types = [...readFileSync(fromRoot('index.ts'), 'utf8').matchAll(/type \{([^}]*)\}|type (\w+)/g)];
  expect(
    types
      .flatMap(([, list, one]) => (list ?? one).match(/\w+/g))
      .sort()
      .join(' '),
  ).toMatchInlineSnapshot(
    `"Backend BacktestAnswer Block BoundAnswer Comparison CompetitionInput ControlDefinition DailyAnswer DailySettings DemandModel DepartureForecast EstimateAnswer Estimator EstimatorContext FitAnswer ImportAnswer ImportPreview InputIssue Interval Market MarketForecast ModelDefinition NetworkAnswer NetworkInput Observation OptimizeAnswer OwnChoiceModel OwnEstimator OwnParts PolicyDefinition Result Run RunOptions SimulationRow Study StudyInput StudySize Summary"`,
  );
});

test("the version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(fromRoot('package.json'), 'utf8')).version);
});

test('the functions on one market give the reference values', async () => {
  const history = readFileSync(fromRoot('test/reference/small/history.csv'));
  const expected = referenceJson('small/expected.json');
  expectClose(
    (await library.estimate(String(history), small)).estimate.volume,
    expected.ukf.estimate.volume,
    1e-6,
  );
  expectClose([(await library.bound(history, small)).trace], [expected.bound.trace], 1e-6);
  expectClose([(await library.optimize(small)).expectedRevenue], [expected.optimize.expectedRevenue], 1e-3);
  expect((await library.simulate(small, { departures: 3 })).trim().split('\n')).toHaveLength(1 + 3 * 12);
});

test('bad input is an InputError that names the field', async () => {
  await expect(library.optimize({ ...small, capacity: 0 })).rejects.toMatchObject({
    issues: [{ field: 'capacity' }],
  });
  await expect(library.simulate(small, { departures: 0.5 })).rejects.toThrow(library.InputError);
  await expect(library.runStudy('papre')).rejects.toThrow('did you mean "paper"');
});

test.each([
  [
    'a misspelt option',
    () => library.estimate('', small, { estimater: 'gamma' }),
    /did you mean "estimator"/,
  ],
  ['an unknown value', () => library.estimate('', small, { dates: 'nonsense' }), /`dates`: unknown order/],
  ['a number for a file', () => library.estimate(42, small), /history: must be a file's contents/],
  ['a number for a market', () => library.bound('', 42), /must be an object/],
  ['null for options', () => library.bound('', small, null), /must be an object/],
  ['a text for a callback', () => library.bound('', small, { onNotice: 'log' }), /must be a function/],
  [
    'a misspelt option of a study',
    () => library.runStudy('quick', { singal: null }),
    /did you mean "signal"/,
  ],
])('%s is an InputError', async (_, call, message) => {
  await expect(call()).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test("an error names the option that settles it, in the library's spelling", async () => {
  const ambiguous = 'departure,days_before,class,bookings\n03/04/2026,151,Y,1\n';
  await expect(library.estimate(ambiguous, small)).rejects.toMatchObject({
    message: expect.stringContaining('`dates: day-first`'),
    issues: [{ option: 'dates' }],
  });
});

test('an own estimator is closed once, whether its work ends, fails or is stopped', async () => {
  const history = readFileSync(fromRoot('test/reference/small/history.csv'));
  let closed = 0;
  const using = (update: () => void) => ({
    estimator: 'own',
    estimators: {
      own: {
        create: ({ initialEstimate }) => ({ estimate: initialEstimate, update, close: () => closed++ }),
      },
    },
  });
  const stop = new AbortController();
  expect(
    (
      await library.estimate(
        history,
        small,
        using(() => {}),
      )
    ).estimate,
  ).toEqual(small.demand);
  await expect(
    library.estimate(
      history,
      small,
      using(() => JSON.parse('')),
    ),
  ).rejects.toThrow('update failed');
  await expect(
    library.estimate(history, small, {
      ...using(() => stop.abort(new Error('enough'))),
      signal: stop.signal,
    }),
  ).rejects.toThrow('enough');
  expect(closed).toBe(3);
});

test('a study of hours says so, and a timer stops it within its first simulation', async () => {
  const study = {
    markets: ['domestic'],
    estimators: [{ type: 'pf', particles: 10_000 }],
    departures: 100_000,
  };
  const notices: string[] = [];
  const running = library.runStudy(study, {
    signal: AbortSignal.timeout(100),
    onNotice: (text) => notices.push(text),
  });
  await expect(running).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(notices).toEqual([expect.stringMatching(/planned to take about .* h/)]);
});

test('a signal stops a study', async () => {
  const stop = new AbortController();
  const running = library.runStudy('quick', {
    signal: stop.signal,
    onProgress: () => stop.abort(new Error('enough')),
  });
  await expect(running).rejects.toThrow('enough');
});

test.skipIf(!chromiumPath)(
  "the manual's example gives the results of the command line in a browser",
  async () => {
    const { outputFiles } = await build({
      stdin: { contents: examples('docs/library.md', 'js')[0], resolveDir: fromRoot('') },
      bundle: true,
      format: 'esm',
      write: false,
    });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.route('**/', (route) =>
      route.fulfill({ contentType: 'text/html', body: examples('docs/library.md', 'html')[0] }),
    );
    await page.route('**/bundle.js', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: outputFiles[0].text }),
    );
    await page.goto('http://localhost/', { waitUntil: 'commit' });
    const shown = await page.getByText('efficiency').textContent({ timeout: 120_000 });
    expect(JSON.parse(shown!)).toEqual(
      (await answerOf('run', 'quick', '--out', join(scratchFolder(), 'out'))).results,
    );
  },
);
