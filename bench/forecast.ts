/*
 * The analyst's way from an export to a forecast, and how its time grows with the departures. Given the path of the
 * resort hotel's bookings (docs/forecasting.md names the source), it also times those.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sum } from '../engine/support/sum.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';
import { sample } from './lib/sample.js';
import { fromRoot, runNode } from './lib/timing.js';

const DEPARTURES = 400;
const ON_SALE = 100;
const HOTEL = {
  columns:
    '--lead lead_time --price adr --departure arrival_date_year,arrival_date_month,arrival_date_day_of_month ' +
    '--status reservation_status --cancelled-on reservation_status_date --edges 750,180,120,60,30,14,7,3,1,0 --bands 140,90,55,0',
  asOf: '2017-06-30',
};
/** Makes a command print its seconds of CPU as its last line. */
const CPU =
  'data:text/javascript,process.on("exit", () => console.log((process.cpuUsage().user + process.cpuUsage().system) / 1e6))';

const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
const [history, market, bookings] = ['history.csv', 'market.json', 'bookings.csv'].map((name) =>
  join(folder, name),
);
const fareloop = (...words: string[]): string => runNode(fromRoot('dist/cli/main.js'), ...words);
const cpuSeconds = (...words: string[]): number =>
  Number(
    runNode('--import', CPU, fromRoot('dist/cli/main.js'), ...words)
      .trim()
      .split('\n')
      .at(-1),
  );

/** Of import, fit and forecast, and of all three. */
function wholeWay(path: string, columns: string, asOf: string): number[] {
  const seconds = [
    cpuSeconds('import', path, ...columns.split(' '), '--as-of', asOf, '--out', history),
    cpuSeconds('fit', history, '--out', market),
    cpuSeconds('forecast', history, '--market', market),
  ];
  return [...seconds, sum(seconds)];
}

function simulated(departures: number): number[] {
  const rate = sample.demand.independent.map((row) => row.map(() => 0.05));
  const cancellation = { rate, noShow: rate[0], refund: [1, 1, 1] };
  // Drift that went with the level would let the long history die out or boom.
  writeFileSync(market, JSON.stringify({ ...sample, proportionalDrift: undefined, cancellation }));
  const size = ['--departures', String(departures), '--on-sale', String(ON_SALE)];
  fareloop('simulate', '--market', market, ...size, '--out', history, '--bookings', bookings);
  const asOf = new Date(Date.UTC(2026, 0, 4 + departures - ON_SALE)).toISOString().slice(0, 10);
  const columns =
    '--departure flown --booked sold --price paid --class class --status status --cancelled-on cancelled_on --edges 120,45,14,3,0';
  return wholeWay(bookings, columns, asOf);
}

function hotel(path: string): void {
  const seconds = wholeWay(path, HOTEL.columns, HOTEL.asOf);
  printTable(`The resort hotel as of ${HOTEL.asOf}, CPU time`, [
    ['import', 'fit', 'forecast', 'together', 'target', ''],
    [...seconds.map(duration), ...verdict(seconds[3], atMost(30, ' s'))],
  ]);
}

try {
  const [few, many] = [DEPARTURES, 10 * DEPARTURES].map(simulated);
  printTable('From an export to a forecast, CPU time', [
    ['command', `${DEPARTURES} departures`, String(10 * DEPARTURES), 'ratio', 'target', ''],
    ...['import', 'fit', 'forecast', 'together'].map((name, at) => [
      name,
      duration(few[at]),
      duration(many[at]),
      `${figure(many[at] / few[at])}×`,
      ...verdict(many[at] / few[at], atMost(12)),
    ]),
  ]);
  if (process.argv[2]) hotel(process.argv[2]);
} finally {
  rmSync(folder, { recursive: true });
}
