import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { duopoly, FARES, shuttleAirline } from '../../test/helpers/competitions.js';
import { backend } from '../../test/helpers/estimators.js';
import { obstaclesToGrowth } from '../growth.js';
import { rowSchema } from '../row.js';
import { runStudy } from '../run-study.js';
import { runSimulations } from '../simulate.js';
import { parseStoredStudy } from '../stored-study.js';
import { parseStudy } from '../study.js';

const brief = {
  competitions: [duopoly()],
  estimators: ['fcfs'],
  replications: 2,
  departures: 12,
  burnIn: 2,
  warmUp: 10,
};
const untimed = (row: object) => ({ ...row, estimatorSeconds: 0, index: 0 });
const pooled = <Entry extends { market: string; volume: string }>(entries: Entry[]) =>
  entries.filter(({ market, volume }) => market === 'all' && volume === 'all');

test.each(['fcfs', 'leg-emsr-em', 'ukf'])('identical airlines under %s earn alike', async (system) => {
  const { simulations } = await runStudy({
    ...brief,
    estimators: [system],
    replications: 30,
    departures: 30,
  });
  const gaps = simulations.map(({ airlines }) => airlines![0].revenue - airlines![1].revenue);
  const mean = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
  const error = Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / 29 / 30);
  expect(Math.abs(mean)).toBeLessThan(4 * error);
  expect(error).toBeLessThan(0.02 * simulations[0].revenue);
});

test('a simulation is the same alone, in a batch, and however its rival is named', async () => {
  const estimators = ['leg-emsr-em', { type: 'gamma', label: 'mine', resolves: 1 }];
  const { simulations, summary } = await runStudy({ ...brief, estimators, rivals: ['FCFS', 'mine'] });
  expect(simulations.map((row) => rowSchema.parse(row))).toEqual(simulations);
  const stored = parseStoredStudy(JSON.parse(JSON.stringify(summary.study)));
  for (const row of simulations)
    expect((await runSimulations(stored, [row.index], backend)).map(untimed)).toEqual([untimed(row)]);

  const figures = (rows: typeof simulations) => rows.map(({ airlines }) => airlines);
  const mutual = figures(
    simulations.filter(({ estimator, sweep }) => estimator === 'mine' && sweep === 'mine'),
  );
  for (const rivals of [undefined, estimators[1]])
    expect(figures((await runStudy({ ...brief, estimators: [estimators[1]], rivals })).simulations)).toEqual(
      mutual,
    );
  // All systems meet the same passengers.
  const firstChoices = simulations.map(({ airlines }) =>
    airlines![0].flownWith.reduce((sum, count) => sum + count).toFixed(1),
  );
  expect(new Set(firstChoices).size).toBe(brief.replications);
});

test("results hold the first airline's revenue and the mean of the others, and volumes scale the demand", async () => {
  const roomy = ['a', 'b', 'c'].map((name, at) =>
    shuttleAirline(name, at === 2 ? 1 : 900, [{ class: 'Q', fare: 100 }]),
  );
  const competitions = [
    duopoly({ airlines: roomy, variation: { all: 0, market: 0, segment: 0, dispersion: 0 } }),
  ];
  const { results } = (await runStudy({ ...brief, competitions, volumes: { one: 1, four: 4 } })).summary;
  for (const [volume, passengers] of [
    ['one', 75],
    ['four', 300],
  ] as const) {
    const result = results.find((each) => each.volume === volume)!;
    expect(result.revenue!.mean + 2 * result.rivalRevenue!.mean).toBeCloseTo(100 * passengers);
    expect(result).toMatchObject({
      efficiency: null,
      revenueGapPercent: null,
      expectedRevenueGapPercent: null,
    });
  }
});

test('the report and the tables show every airline, and keep its name as text', async () => {
  const airlines = [shuttleAirline('<b>Red'), shuttleAirline('=Blue')];
  const estimators = ['leg-emsr', 'se'];
  const run = await runStudy({
    ...brief,
    competitions: [duopoly({ airlines })],
    estimators,
    rivals: estimators,
  });
  const files = Object.fromEntries((await run.artifacts()).map(({ name, text }) => [name, text]));
  expect(Object.keys(files).filter((name) => name.startsWith('figures/'))).toEqual(
    ['airlines', 'class-mix', 'losses', 'elasticity'].map((name) => `figures/${name}-1.svg`),
  );
  expect(files['report.html']).not.toMatch(/<b>Red|NaN|undefined|Infinity/);
  const { revenue, rivalRevenue } = pooled(run.summary.results)[3];
  const [own, other] = [revenue, rivalRevenue].map((figure) =>
    Math.round(figure!.mean).toLocaleString('en-US'),
  );
  expect(files['report.html'].replaceAll(/<\/?b>/g, '')).toContain(`${own} / ${other}`);
  const [none, , one] = pooled(run.summary.results).map((result) => result.revenue!.mean);
  const [, gain] = /from leg-emsr to se gains (\S+)%/.exec(files['report.html'])!;
  expect(Number(gain.replace('−', '-'))).toBeCloseTo(100 * (one / none - 1), 0);
  expect(parse(files['simulations.csv'], { columns: true })[0]).toMatchObject({
    perfectRevenue: '',
    rivalRevenue: String(run.simulations[0].airlines![1].revenue),
  });
  const rows = parse<Record<string, string>>(files['airlines.csv'], { columns: true });
  const last = rows.findLast(({ measure }) => measure === 'revenue')!;
  expect(last).toMatchObject({ estimator: 'se', sweep: 'se', airline: "'=Blue" });
  expect(Number(last.mean)).toBeCloseTo(rivalRevenue!.mean);
});

test('one airline, one departure and no passenger still make a report', async () => {
  const competitions = [duopoly({ airlines: [shuttleAirline('Red')] })];
  const once = { replications: 1, departures: 1, burnIn: 0, volumes: { none: 1e-9, some: 1 } };
  const run = await runStudy({ ...brief, ...once, competitions, estimators: ['leg-emsr-em', 'ukf'] });
  expect(run.summary.results[0].rivalRevenue).toBeNull();
  for (const { text } of await run.artifacts()) expect(text).not.toMatch(/NaN|undefined|Infinity/);
});

test('a market that nobody sells and a leg that no path takes are warned of', async () => {
  const { markets } = duopoly();
  const airlines = [{ ...shuttleAirline('Red'), legs: [1, 2].map((name) => ({ name, capacity: 9 })) }];
  const competitions = [duopoly({ markets: [...markets, { ...markets[0], name: 'B-C' }], airlines })];
  expect((await runStudy({ ...brief, competitions })).warnings).toEqual([
    'competition duopoly: no airline sells B-C',
    expect.stringContaining('no path takes Red 2,'),
  ]);
});

test('a run can take a further rival, but no estimator that takes the name of one', () => {
  const study = (more: object) => parseStudy({ ...brief, rivals: ['ukf'], ...more });
  expect(obstaclesToGrowth(study({}), study({ rivals: ['se', 'ukf'], estimators: ['fcfs', 'ukf'] }))).toEqual(
    [],
  );
  expect(
    obstaclesToGrowth(study({}), study({ estimators: ['fcfs', { type: 'ukf', control: 'lp' }] })),
  ).toEqual(['estimators']);
});

const withRed = (changes: object) => ({
  competitions: [duopoly({ airlines: [{ ...shuttleAirline('Red'), ...changes }] })],
});
const withFare = (changes: object) =>
  withRed(shuttleAirline('Red', 30, [FARES[0], { ...FARES[1], ...changes }]));

test.each<[object, string]>([
  [
    { competitions: undefined, markets: ['domestic'], warmUp: undefined },
    'estimators[0]: fcfs is a reference system',
  ],
  [
    { competitions: undefined, markets: ['domestic'], rivals: 'ukf' },
    'rivals: is for a study of competitions',
  ],
  [{ markets: ['domestic'] }, 'competitions: stand in place of markets'],
  [{ competitions: ['three-market'] }, 'did you mean "three-markets"'],
  [{ rivals: 'leg-emrs' }, 'rivals: unknown rival "leg-emrs"; did you mean "leg-emsr"'],
  [{ rivals: { type: 'ukf', control: 'emsr-b' } }, 'rivals.control: emsr-b is for a single flight'],
  [{ estimators: [{ type: 'fcfs', control: 'lp' }] }, 'estimators[0].control: is for an estimator'],
  [{ estimators: [{ type: 'ukf', pool: 2 }] }, 'estimators[0].pool: is not offered'],
  [{ sweep: { setting: 'drift', values: [1] } }, 'sweep: drift describes the true demand'],
  [{ competitions: ['three-markets'], volumes: { huge: 1000 } }, '670000 passengers a departure'],
  [{ competitions: [duopoly({ sliceEdges: [30, 0] })] }, 'segments[0].curve: has 3 entries; expected 1'],
  [{ competitions: [duopoly({ classes: ['Y', 'M', 'Q', 'y'] })] }, 'classes[3]: "y" stands twice'],
  [withRed({ markets: [{ market: 'A-B', paths: [[2]], fares: FARES }] }), 'paths[0][0]: unknown leg "2"'],
  [withRed({ markets: [{ market: 'B-A', paths: [[1]], fares: FARES }] }), 'market: unknown market "B-A"'],
  [
    withRed({
      legs: [
        { name: 1, capacity: 9, distance: 5 },
        { name: 2, capacity: 9 },
      ],
    }),
    'legs[1].distance: is missing',
  ],
  [withFare({ fare: 300 }), 'fares[1].fare: must be below the fare of Y'],
  [withFare({ restrictions: ['stya'] }), 'unknown restriction "stya"'],
])('a study is refused with its place: %#', (changes, message) => {
  expect(() => parseStudy({ ...brief, ...changes })).toThrow(message);
});
