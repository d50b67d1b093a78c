import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromRoot } from '../../../test/helpers/command.js';
import { backend } from '../../../test/helpers/estimators.js';
import { bytesOf, rowsOf, smallCsv, workbookOf } from '../../../test/helpers/histories.js';
import { small } from '../../../test/helpers/markets.js';
import { runEstimateJob } from '../../analysis/estimate/estimate.js';
import { layoutOf } from '../../analysis/fit/layout.js';
import { importHistory } from '../../analysis/import/import.js';
import { parseMarket } from '../../model/market.js';
import { InputError } from '../../support/input-error.js';
import { parseDocument } from '../document.js';
import { readState } from '../state.js';
import { HistoryFile } from './history-file.js';
import { onlyMarket, readHistory } from './read.js';

const TOKENS = [
  ...',;\t"\n\r-.%/\0\uFEFF[]{}:',
  '',
  '1e999',
  '9'.repeat(20),
  '__proto__',
  'null',
  '31/12/2026',
  '0',
];
const edit = fc.record({
  at: fc.noBias(fc.nat(1e6)),
  removed: fc.constantFrom(0, 1, 1, 3, 40, 1e6),
  inserted: fc.oneof(fc.constantFrom(...TOKENS).map(bytesOf), fc.uint8Array({ maxLength: 3 })),
});

/** Every damaged copy of `sample` gives finite numbers or an InputError, and both happen. */
async function expectSound(sample: Uint8Array, read: (bytes: Uint8Array) => Promise<number[]>) {
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const bytes = edits.reduce<Uint8Array>((file, { at, removed, inserted }) => {
      const start = at % (file.length + 1);
      return Buffer.concat([file.subarray(0, start), inserted, file.subarray(start + removed)]);
    }, sample);
    const numbers = await read(bytes).catch((error) =>
      error instanceof InputError ? null : Promise.reject(error),
    );
    outcomes.add(numbers ? 'read' : 'refused');
    return (numbers ?? []).every((value) => value >= 0 && value < Infinity);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
}

const cellsOf = async (bytes: Uint8Array) =>
  (await readHistory(bytes, small)).departures.flatMap(({ bookings, open, lowest }) => [
    ...bookings,
    ...open,
    ...lowest,
  ]);

test('a history', () => expectSound(bytesOf(smallCsv), cellsOf));

test('a workbook', () => expectSound(workbookOf({ Data: rowsOf(smallCsv).slice(0, 4) }), cellsOf));

test('a history without a market', () =>
  expectSound(
    bytesOf('departure,days_before,class,bookings,fare\n1,30,Y,2,200\n1,30,M,0,90.5\n2,7,Y,1,200\n'),
    async (bytes) => {
      const file = await HistoryFile.read(bytes);
      const layout = layoutOf(file);
      return [
        ...layout.classes.map(({ fare }) => fare),
        ...file.departures(onlyMarket(file), layout)[0].bookings,
      ];
    },
  ));

test('a list of bookings', () =>
  expectSound(
    bytesOf('flown,sold,paid\n2026-03-02,2026-01-30,120.5\n2026-03-04,2026-03-04,"1,080.00"\n'),
    async (bytes) => {
      const {
        markets: [{ classes, departures }],
      } = await importHistory(
        bytes,
        {
          departure: 'flown',
          booked: 'sold',
          price: 'paid',
        },
        {},
        { async pause() {} },
      );
      return [...classes.map(({ fare }) => fare!), ...departures.flatMap(({ bookings }) => [...bookings])];
    },
  ));

test('a market', () =>
  expectSound(
    bytesOf(JSON.stringify(small)),
    async (bytes) => parseMarket(await parseDocument(bytes, 'market.json')).demand.volume,
  ));

test('a saved state', async () => {
  const { departures } = await readHistory(bytesOf(smallCsv), small);
  await expectSound(readFileSync(fromRoot('test/fixtures/state-1/ukf.jsonl')), async (bytes) => {
    const { estimator: choice, lines } = await readState(bytes);
    const { estimate, sd } = await runEstimateJob(
      { market: small, choice, departures, resume: { line: [...lines.values()][0] } },
      backend,
    );
    return [...estimate, ...sd!];
  });
});
