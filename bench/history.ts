import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse/browser/esm/sync';
import { splitRecords } from '../engine/files/records.js';
import { bookings } from './lib/exports.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { bestOf, fromRoot, runNode, secondsOf } from './lib/timing.js';

const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));

const measure = (...words: string[]): Promise<number> =>
  secondsOf(() => runNode(fromRoot('dist/cli/main.js'), ...words));

/** The analyst's four commands on this many departures. */
async function walk(departures: number) {
  const [list, history, market] = ['bookings.csv', 'history.csv', 'market.json'].map((name) =>
    join(folder, name),
  );
  await pipeline(bookings(departures), createWriteStream(list));
  return {
    import: await measure(
      'import',
      list,
      '--departure',
      'flown',
      '--booked',
      'sold',
      '--price',
      'paid',
      '--out',
      history,
    ),
    fit: await measure('fit', history, '--out', market),
    estimate: await measure('estimate', history, '--market', market),
    backtest: await measure('backtest', history, '--estimator', 'ukf'),
  };
}

try {
  const [few, many] = [await walk(500), await walk(5000)];
  const rows = Object.entries(many).map(([name, seconds]) => {
    const before = few[name as keyof typeof few];
    return [
      name,
      duration(before),
      duration(seconds),
      `${figure(seconds / before)}×`,
      ...verdict(seconds / before, atMost(12)),
    ];
  });
  printTable('Ten times the departures, as whole commands', [
    ['command', '500', '5000', 'ratio', 'target', ''],
    ...rows,
  ]);

  const text = [...bookings(100)].join('');
  const own = await bestOf(3, () => secondsOf(() => splitRecords(text, ',', () => {})));
  const library = await bestOf(3, () => secondsOf(() => parse(text)));
  printTable('Splitting 20,000 rows', [
    ['this', "csv-parse's web build", 'ratio'],
    [duration(own), duration(library), `${figure(library / own)}×`],
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
