import { type CsvCell, toCsv } from '../engine/files/csv.js';
import type { AirlineResult } from './competition/results.js';
import type { SimulationRow } from './row.js';
import { average, type Interval } from './statistics/intervals.js';
import type { EstimatorFigures } from './statistics/measures.js';
import { rivalRevenueOf } from './statistics/measures.js';
import { inPlanOrder, samplesOf } from './statistics/samples.js';
import type { Study } from './study-fields.js';
import type { Difference, Summary } from './summary.js';
import { pointOf, type Swept } from './sweep-settings.js';

// A run as tables with one value in a cell, for data frames. docs/studies.md explains each column.

type Cell = CsvCell | boolean;

const SIMULATION_COLUMNS = [
  'bound',
  'squaredError',
  'revenue',
  'perfectRevenue',
  'expectedRevenue',
  'perfectExpectedRevenue',
  'loadFactor',
  'coverage',
  'effectiveSampleSize',
  'resamplings',
  'estimatorSeconds',
  'backend',
  'deniedBoardings',
  'emptySeats',
  'logLikelihood',
] as const;

/** A competition's row holds 0 for these, and its table nothing. */
const OF_TRUE_STATE = new Set(['perfectRevenue', 'expectedRevenue', 'perfectExpectedRevenue']);

const SCOPE = ['estimator', 'market', 'volume'] as const;
const CURVES = ['bound', 'squaredError', 'revenue', 'perfectRevenue', 'seatsSold'] as const;

const csvOf = (rows: readonly (readonly Cell[])[]): string =>
  toCsv(rows.map((row) => row.map((cell) => (typeof cell === 'boolean' ? String(cell) : cell))));

const FIXED_COLUMNS = new Set<string>(
  [
    SCOPE,
    SIMULATION_COLUMNS,
    CURVES,
    'replication baseline departure departures measure mean low high'.split(' '),
  ].flat(),
);

const prefixed = (prefix: string, name: string): string => prefix + name[0].toUpperCase() + name.slice(1);

/** A list of sweeps has a column for each setting. An own estimator's option may have any name, even a column's. */
const sweepColumns = ({ sweep }: Study): string[] =>
  Array.isArray(sweep)
    ? sweep.map(({ setting }) => (FIXED_COLUMNS.has(setting) ? prefixed('sweep', setting) : setting))
    : ['sweep'];

type Scoped = Record<(typeof SCOPE)[number], string> & Swept;

const scopeOf = (entry: Scoped): Cell[] => [...SCOPE.map((key) => entry[key]), ...pointOf(entry)];

const baselineOf = ({ baseline, baselineSweep, baselineSwept }: Difference): Cell[] => [
  baseline,
  ...pointOf({ sweep: baselineSweep, swept: baselineSwept }),
];

/** An own estimator's measures, under names that no built-in one has. */
const ownColumns = <Value>({ own = {} }: { own?: Record<string, Value> }): Record<string, Value> =>
  Object.fromEntries(Object.entries(own).map(([name, value]) => [`own.${name}`, value]));

function simulationTable(study: Study, rows: readonly SimulationRow[]): string {
  const own = [...new Set(rows.flatMap((row) => Object.keys(ownColumns(row))))].sort();
  return csvOf([
    [
      ...SCOPE,
      'replication',
      ...sweepColumns(study),
      ...SIMULATION_COLUMNS,
      ...own,
      ...(study.competitions ? ['rivalRevenue'] : []),
    ],
    ...inPlanOrder(rows).map((row) => [
      ...SCOPE.map((key) => row[key]),
      row.replication,
      ...pointOf(row),
      ...SIMULATION_COLUMNS.map((name) => (row.airlines && OF_TRUE_STATE.has(name) ? null : row[name])),
      ...own.map((name) => ownColumns(row)[name]),
      ...(study.competitions ? [rivalRevenueOf(row)] : []),
    ]),
  ]);
}

const KEYS = new Set([
  ...SCOPE,
  'sweep',
  'swept',
  'baseline',
  'baselineSweep',
  'baselineSwept',
  'airline',
  'of',
]);

/** A row for each measure that an entry has. All of its fields but the `KEYS` are measures. */
function measureTable<Entry extends object & EstimatorFigures>(
  entries: readonly Entry[],
  columns: readonly string[],
  keysOf: (entry: Entry) => Cell[],
): string {
  const rows = entries.flatMap((entry) =>
    Object.entries({ ...entry, own: null, ...ownColumns(entry) })
      .filter(([name, value]) => !KEYS.has(name) && value !== null && value !== undefined)
      .map(([name, given]) => {
        const value = given as unknown as Interval | number;
        const { mean, low, high } =
          typeof value === 'number' ? { mean: value, low: null, high: null } : value;
        return [...keysOf(entry), name, mean, low, high];
      }),
  );
  return csvOf([[...columns, 'measure', 'mean', 'low', 'high'], ...rows]);
}

function curveRows(replications: readonly SimulationRow[], departures: number): Cell[][] {
  const [first] = replications;
  const { every, revenue } = first.curves;
  return revenue.map((_, point) => [
    ...scopeOf(first),
    point * every + 1,
    Math.min(every, departures - point * every),
    ...CURVES.map((curve) =>
      first.curves[curve].length > 0
        ? Number(average(replications.map(({ curves }) => curves[curve][point])).toPrecision(6))
        : null,
    ),
  ]);
}

function curveTable({ study }: Summary, rows: readonly SimulationRow[]): string {
  const cells = samplesOf(rows).flatMap((samples) => samples.flatMap((sample) => sample.cells));
  return [
    csvOf([[...SCOPE, ...sweepColumns(study), 'departure', 'departures', ...CURVES]]),
    ...cells.map((replications) => csvOf(curveRows(replications, study.departures))),
  ].join('');
}

/** A row for each airline and measure. `of` names the class or the airline that a count of passengers belongs to. */
function airlineTable(airlines: readonly AirlineResult[], swept: readonly string[]): string {
  const entries = airlines.flatMap(({ airline, sold, flownWith, ...result }) => {
    const { estimator, market, volume, sweep, swept: values } = result;
    const scope = { estimator, market, volume, sweep, swept: values, airline };
    return [
      { ...result, airline, of: null },
      ...Object.entries(sold).map(([of, count]) => ({ ...scope, of, sold: count })),
      ...Object.entries(flownWith).map(([of, count]) => ({ ...scope, of, flownWith: count })),
    ];
  });
  return measureTable(entries, [...SCOPE, ...swept, 'airline', 'of'], (entry) => [
    ...scopeOf(entry),
    entry.airline,
    entry.of,
  ]);
}

/** The CSV files of a run's folder, by name. */
export function tidyTables(summary: Summary, rows: readonly SimulationRow[]): Record<string, string> {
  const swept = sweepColumns(summary.study);
  return {
    'results.csv': measureTable(summary.results, [...SCOPE, ...swept], scopeOf),
    'differences.csv': measureTable(
      summary.differences,
      [...SCOPE, ...swept, 'baseline', ...swept.map((column) => prefixed('baseline', column))],
      (difference) => [...scopeOf(difference), ...baselineOf(difference)],
    ),
    'curves.csv': curveTable(summary, rows),
    'simulations.csv': simulationTable(summary.study, rows),
    ...(summary.airlines && { 'airlines.csv': airlineTable(summary.airlines, swept) }),
  };
}
