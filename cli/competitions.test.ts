import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseCompetition } from '../experiments/competition/competitions.js';
import { parseStudy } from '../experiments/study.js';
import { runStudy, simulate } from '../index.js';
import { answerOf, fromRoot, scratchFolder } from '../test/helpers/command.js';
import { duopoly } from '../test/helpers/competitions.js';
import { loadCompetition, loadStudy } from './inputs.js';

const BASE = fromRoot('test/fixtures/passengersim/base.yaml');
const base = parse(readFileSync(BASE, 'utf8'));

test("PassengerSim's file is laid over what it includes, and its legs connect where time and distance allow", async () => {
  const file: any = await loadCompetition(fromRoot('test/fixtures/passengersim/fenced.yaml'));
  expect(file).toMatchObject({
    name: 'fenced',
    sliceEdges: [20, 5, 0],
    variation: { all: 0.1, market: 0.2, segment: 0.4, dispersion: 2 },
    segments: [{ name: 'tourist', curve: [0.7, 1], emult: 1.5, restrictions: { r1: 0.4 } }],
    markets: [{ name: 'A-C', demand: [{ segment: 'tourist', passengers: 60, referenceFare: 100 }] }],
  });
  // Ten degrees of the equator.
  expect(file.airlines[0].legs[0]).toEqual({ name: '1', capacity: 100, distance: 691 });
  expect(file.airlines[0].markets).toEqual([
    {
      market: 'A-C',
      paths: [['1', '3']],
      fares: [
        { class: 'Y', fare: 250, advancePurchase: 0, restrictions: [] },
        { class: 'Q', fare: 100, advancePurchase: 5, restrictions: ['R1'] },
      ],
    },
  ]);
});

test('a study takes it as an object too, and paths that it states replace those that would be built', () => {
  const paths = [{ orig: 'A', dest: 'C', legs: [5, 6], path_quality_index: 3 }];
  const [file]: any[] = parseStudy({
    competitions: [{ ...base, paths }],
    estimators: ['fcfs'],
  }).competitions!;
  expect(file.name).toBe('line');
  expect(file.airlines[0].markets[0]).toMatchObject({
    paths: [['5', '6']],
    fares: [{}, { advancePurchase: 0 }],
  });
});

test.each<[object, string]>([
  [{ todd_curves: { a: { k: 1 } } }, '"todd_curves" is not modelled'],
  [{ carriers: [{ name: 'N', rm_system: 'P' }] }, 'carriers[0].rm_system: "P" is not modelled'],
  [{ choice_models: { tourist: { kind: 'logit' } } }, 'kind: "logit" is not modelled'],
  [{ choice_models: { tourist: { emult: 2, path_quality: [1, 2] } } }, '"path_quality" is not modelled'],
  [{ simulation_controls: { segment_k_factor: 0.2 } }, 'segment_k_factor: 0.2 is not modelled'],
  [
    { demands: [{ ...base.demands[0], group_sizes: [0.5, 0.5] }] },
    'demands[0]: "group_sizes" is not modelled',
  ],
  [{ legs: [{ ...base.legs[0], capacity: { Y: 9 } }] }, 'capacity: by cabin is not modelled'],
  [{ legs: 'legs.csv' }, 'legs: names a CSV file'],
  [{ include: 'other.yaml' }, 'only the command line reads'],
  [{ dcps: [20, 9, 5] }, '"early" has no share for day 9'],
  [{ places: {} }, 'legs[0].distance: is missing'],
  [{ fares: [{ ...base.fares[0], carrier: 'M' }] }, 'fares[0].carrier: unknown carrier "M"'],
])('what cannot be modelled is refused by its name: %#', (changes, message) => {
  expect(() => parseCompetition({ ...base, ...changes })).toThrow(message);
});

test.each([
  ['include: [b.yaml]', '"a.yaml" includes this file in turn'],
  ['include: missing.yaml', 'missing.yaml'],
  ['include: [[1]]', 'must be a file name'],
])('the include in "%s" is refused', async (text, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.yaml'), text);
  writeFileSync(join(folder, 'b.yaml'), 'include: a.yaml');
  await expect(loadCompetition('a.yaml', folder)).rejects.toThrow(message);
});

test('the example gives the same results on two threads as in the library', async () => {
  const study = {
    ...(await loadStudy(fromRoot('examples/competition/study.yaml'))),
    replications: 2,
    departures: 6,
    burnIn: 1,
  };
  const folder = scratchFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  const answer = await answerOf(
    'run',
    join(folder, 'study.json'),
    '--workers',
    '2',
    '--out',
    join(folder, 'run'),
  );
  expect(answer.airlines).toEqual((await runStudy(study)).summary.airlines);
});

test("simulate writes one airline's history and bookings, as a study's first replication has them", async () => {
  const options = { estimator: 'se', rivals: 'fcfs', airline: 'blue', departures: 9 };
  const answer = await simulate(duopoly() as any, { ...options, include: ['bookings'] });
  const study = {
    competitions: [duopoly()],
    estimators: ['fcfs'],
    rivals: 'se',
    replications: 1,
    departures: 9,
    burnIn: 0,
  };
  const [{ airlines }] = (await runStudy(study)).simulations;
  expect([answer.rivalRevenue, answer.revenue]).toEqual(airlines!.map(({ revenue }) => revenue));
  const total = (text: string, of: (row: any) => number) =>
    parseCsv(text, { columns: true }).reduce((sum: number, row) => sum + of(row), 0);
  expect(total(answer.history, ({ bookings, fare }) => bookings * fare)).toBeCloseTo(9 * answer.revenue);
  expect(total(answer.bookings!, ({ paid }) => Number(paid))).toBeCloseTo(9 * answer.revenue);
  expect(await simulate(JSON.stringify(duopoly()), options)).toBe(answer.history);
  await expect(simulate('domestic', { rivals: 'fcfs' })).rejects.toThrow('is for a competition');
});
