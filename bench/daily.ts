/*
 * `fareloop daily` on all cores, from an export of two years to the files and the report. Its words are the numbers of
 * routes to compare:
 *
 *   npm run bench -- daily 30 300
 */
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OWN_CONTROLS } from './lib/airline/own-controls.js';
import { exportOf, openLedgers } from './lib/airline/selling.js';
import { createRoute, dayOf, HORIZON } from './lib/airline/world.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { PRINT_PEAK } from './lib/run-command.js';
import { fromRoot, runNode, secondsOf } from './lib/timing.js';

const TODAY = dayOf('2025-03-01');
const COLUMNS = {
  departure: 'flight_date',
  booked: 'booked',
  class: 'class',
  price: 'fare',
  seats: 'pax',
  status: 'status',
  cancelledOn: 'cancelled_on',
  marketColumn: 'route',
  availability: 'infer',
};

/** Writes the export and its settings, and returns the export's megabytes. */
function writeMorning(folder: string, routes: number): number {
  const path = join(folder, 'export.csv');
  const markets: Record<string, object> = {};
  for (let seed = 1; seed <= routes; seed++) {
    const route = createRoute(seed, 1.1, TODAY - 730, TODAY + HORIZON);
    const ledgers = openLedgers(route).map((ledger) => ledger.sell(OWN_CONTROLS.limits(), TODAY));
    const [header, ...rows] = exportOf(ledgers, route.fares, TODAY).trimEnd().split('\n');
    if (seed === 1) writeFileSync(path, `route,${header}\n`);
    appendFileSync(path, rows.map((row) => `R${seed},${row}\n`).join(''));
    markets[`R${seed}`] = { fit: { capacity: route.flights[0].seats } };
  }
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ import: COLUMNS, markets }));
  return statSync(path).size / 1e6;
}

async function timeMorning(routes: number): Promise<{ seconds: number; cells: string[] }> {
  const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  const megabytes = writeMorning(folder, routes);
  const [bookings, settings, out] = ['export.csv', 'settings.json', 'out'].map((name) => join(folder, name));
  const words = [fromRoot('dist/cli/main.js'), 'daily', bookings, '--settings', settings, '--out', out];
  let printed = '';
  const seconds = await secondsOf(() => (printed = runNode('--import', PRINT_PEAK, ...words)));
  rmSync(folder, { recursive: true });
  const peak = Number(printed.trim().split('\n').at(-1)) / 1024;
  return {
    seconds,
    cells: [String(routes), `${figure(megabytes)} MB`, `${figure(peak)} MB`, duration(seconds)],
  };
}

const [few = 30, many = 10 * few] = process.argv.slice(2).map(Number);
const [small, large] = [await timeMorning(few), await timeMorning(many)];
const ratio = large.seconds / small.seconds;
printTable('The morning, with two years of history', [
  ['routes', 'export', 'peak memory', 'time', 'ratio', 'target', ''],
  [...small.cells, '', ...verdict(small.seconds, atMost(60, ' s'))],
  [...large.cells, `${figure(ratio)}×`, ...verdict(ratio, atMost((1.2 * many) / few))],
]);
