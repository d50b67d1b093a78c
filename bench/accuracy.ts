/*
 * The forecast beside the better of pickup and last year's pickup, on public bookings of a hotel and two airlines. It
 * takes the folder that holds them; docs/forecasting.md names the files. With `parts` after it, it also scores the
 * forecast without each of its parts.
 */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { backtest, type BacktestSettings } from '../engine/analysis/backtest/backtest.js';
import type { Horizon } from '../engine/analysis/backtest/horizons.js';
import { fitMarket } from '../engine/analysis/fit/fit.js';
import { layoutOf } from '../engine/analysis/fit/layout.js';
import { FORECAST_SETTINGS, type ForecastSettings } from '../engine/analysis/forecast/settings.js';
import { HistoryFile } from '../engine/files/history/history-file.js';
import type { Market } from '../engine/model/market-fields.js';
import { parseEstimator } from '../engine/parts/table.js';
import { sum } from '../engine/support/sum.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { atMost, printTable, verdict } from './lib/report.js';
import { fromRoot, runNode } from './lib/timing.js';

const HOTEL =
  'resort-hotel-with-cancellations.csv --lead lead_time --price adr ' +
  '--departure arrival_date_year,arrival_date_month,arrival_date_day_of_month --status reservation_status ' +
  '--cancelled-on reservation_status_date --edges 750,180,120,60,30,14,7,3,1,0 --bands 140,90,55,0';
const FILES = [
  { name: 'hotel, arrivals', words: HOTEL, train: 430, horizons: [7, 30, 60, 120, 180] },
  {
    name: 'hotel, rooms',
    words: `${HOTEL} --nights stays_in_weekend_nights,stays_in_week_nights --until 2017-08-31`,
    train: 430,
    horizons: [7, 30, 60, 120, 180],
  },
  {
    name: 'Luxair',
    words:
      'luxair.csv --departure departure_date --lead days_before --cumulative on_hand --market-column direction ' +
      '--edges 181,120,90,60,45,30,21,14,7,3,1,0',
    train: 390,
    horizons: [7, 30, 60, 120],
  },
  {
    name: "a course's airline",
    words:
      'course-airline.csv --departure departure_date --booked booking_date --dates month-first ' +
      '--cumulative cum_bookings --until 2012-07-24 --edges 61,30,21,14,7,3,1,0',
    train: 45,
    horizons: [7, 14, 30],
  },
];
const FIRST_YEAR = { name: 'hotel, arrivals', words: HOTEL, train: 180, horizons: [7, 30, 60] };

const [folder, mode] = process.argv.slice(2);
const backend = createWasmBackend();
const scratch = mkdtempSync(join(tmpdir(), 'fareloop-'));

interface Series {
  name: string;
  file: string;
  score(estimator?: string, forecast?: ForecastSettings): Promise<Horizon[]>;
}

/** Each market of a file. Its fits are kept, since no variant of the forecast changes them. */
async function seriesOf({ name, words, train, horizons }: typeof FIRST_YEAR): Promise<Series[]> {
  const [source, ...flags] = words.split(' ');
  const path = join(scratch, 'history.csv');
  runNode(fromRoot('dist/cli/main.js'), 'import', join(folder, source), ...flags, '--out', path);
  const file = await HistoryFile.read(readFileSync(path));
  return Array.from(file.markets(), ([route, entries]) => {
    const layout = layoutOf(file, { train, entries });
    const departures = file.departures(entries, layout);
    const fits = new Map<number, Market>();
    const market: BacktestSettings['market'] = async (past) => {
      if (!fits.has(past.length))
        fits.set(past.length, (await fitMarket(past, layout, { name }, backend)).market);
      return fits.get(past.length)!;
    };
    return {
      file: name,
      name: route ? `${name}, ${route}` : name,
      async score(estimator = 'blend', forecast) {
        const settings = {
          train,
          horizons,
          refit: true,
          market,
          forecast,
          estimators: [parseEstimator(estimator)],
        };
        return (await backtest(departures, layout, settings, { backend })).horizons!;
      },
    };
  });
}

const errorOf = ({ results }: Horizon, name: string): number | undefined =>
  results.find(({ estimator }) => estimator === name)?.meanAbsoluteError;
const ratioOf = (horizon: Horizon): number =>
  horizon.results[0].meanAbsoluteError /
  Math.min(errorOf(horizon, 'pickup')!, errorOf(horizon, 'last-year') ?? Infinity);
const geometricMean = (ratios: number[]): number => Math.exp(sum(ratios.map(Math.log)) / ratios.length);
const coverageOf = (horizons: Horizon[]): number =>
  sum(horizons.map(({ results, departures }) => results[0].coverage! * departures)) /
  sum(horizons.map(({ departures }) => departures));
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

async function printRows(title: string, all: Series[]): Promise<Horizon[][]> {
  const scores = [];
  for (const series of all) scores.push(await series.score());
  const rows = scores.flatMap((horizons, at) =>
    horizons.map((horizon) => [
      all[at].name,
      String(horizon.days),
      ...['blend', 'pickup', 'last-year'].map((name) => errorOf(horizon, name)?.toFixed(2) ?? '–'),
      ratioOf(horizon).toFixed(2),
      horizon.results[0].bias.toFixed(2),
      percent(horizon.results[0].coverage!),
    ]),
  );
  const header = [
    'bookings',
    'days before',
    'forecast',
    'pickup',
    'last-year',
    'over the better',
    'bias',
    'coverage',
  ];
  printTable(title, [header, ...rows]);
  return scores;
}

async function printTargets(all: Series[]): Promise<void> {
  const scores = await printRows('Mean absolute error of the bookings that turn up', all);
  const ratios = scores.flat().map(ratioOf);
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  const covers = { text: '90 to 98%', holds: (share: number) => share >= 0.9 && share <= 0.98 };
  printTable('Over all rows', [
    ['measure', 'value', 'target', ''],
    ['error over the better baseline, geometric mean', mean.toFixed(3), ...verdict(mean, atMost(0.92, ''))],
    ['the worst row', worst.toFixed(3), ...verdict(worst, atMost(1.1, ''))],
    ...FILES.map(({ name }) => {
      const share = coverageOf(scores.filter((_, at) => all[at].file === name).flat());
      return [`coverage: ${name}`, percent(share), ...verdict(share, covers)];
    }),
  ]);
}

async function printParts(all: Series[]): Promise<void> {
  const { weights } = FORECAST_SETTINGS;
  const variants: [name: string, estimator: string, changes: Partial<ForecastSettings>][] = [
    ['as it is', 'blend', {}],
    ['ukf in place of blend', 'ukf', {}],
    ['weights that do not learn', 'blend', { departuresPerObservation: Infinity }],
    ['groups in full', 'blend', { groupErrors: 1e9 }],
    ...Object.keys(weights).map((name): (typeof variants)[number] => [
      `without ${name}`,
      'blend',
      { weights: { ...weights, [name]: { mean: 0, sd: 0 } } },
    ]),
  ];
  const rows = [];
  for (const [name, estimator, changes] of variants) {
    const ratios = [];
    for (const series of all)
      ratios.push(...(await series.score(estimator, { ...FORECAST_SETTINGS, ...changes })).map(ratioOf));
    rows.push([name, geometricMean(ratios).toFixed(3), Math.max(...ratios).toFixed(2)]);
  }
  printTable('Error over that of the better baseline', [
    ['forecast', 'geometric mean', 'worst row'],
    ...rows,
  ]);
}

try {
  if (folder) {
    const all = [];
    for (const file of FILES) all.push(...(await seriesOf(file)));
    if (mode === 'parts') await printParts(all);
    else {
      await printTargets(all);
      await printRows(`From the ${FIRST_YEAR.train}th night on`, await seriesOf(FIRST_YEAR));
    }
  } else console.log('The benchmark of accuracy needs a folder of bookings: see docs/forecasting.md.\n');
} finally {
  rmSync(scratch, { recursive: true });
}
