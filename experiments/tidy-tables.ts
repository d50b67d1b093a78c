import { type CsvCell, toCsv } from '../engine/files/csv.js';
import type { SimulationRow } from './row.js';
import { average, type Interval } from './statistics/intervals.js';
import { inPlanOrder, samplesOf } from './statistics/samples.js';
import type { Summary } from './summary.js';

// A run as tables with one value in a cell, for data frames. docs/data.md explains each column.

type Cell = CsvCell | boolean;

const SIMULATION_COLUMNS = [
  'estimator',
  'market',
  'volume',
  'replication',
  'sweep',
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
] as const;

const SCOPE = ['estimator', 'market', 'volume', 'sweep'] as const;
const CURVES = ['bound', 'squaredError', 'revenue', 'perfectRevenue', 'seatsSold'] as const;

const csvOf = (rows: readonly (readonly Cell[])[]): string =>
  toCsv(rows.map((row) => row.map((cell) => (typeof cell === 'boolean' ? String(cell) : cell))));

const simulationTable = (rows: readonly SimulationRow[]): string =>
  csvOf([SIMULATION_COLUMNS, ...inPlanOrder(rows).map((row) => SIMULATION_COLUMNS.map((name) => row[name]))]);

/** A row for each measure that an entry has. All of its fields but the `keys` are measures. */
function measureTable<Entry extends object>(
  entries: readonly Entry[],
  keys: readonly (keyof Entry & string)[],
): string {
  const rows = entries.flatMap((entry) =>
    Object.entries(entry)
      .filter(
        ([name, value]) =>
          !(keys as readonly string[]).includes(name) && value !== null && value !== undefined,
      )
      .map(([name, value]: [string, Interval | number]) => {
        const { mean, low, high } =
          typeof value === 'number' ? { mean: value, low: null, high: null } : value;
        return [...keys.map((key) => entry[key] as Cell), name, mean, low, high];
      }),
  );
  return csvOf([[...keys, 'measure', 'mean', 'low', 'high'], ...rows]);
}

function curveRows(replications: readonly SimulationRow[], departures: number): Cell[][] {
  const [first] = replications;
  const { every, revenue } = first.curves;
  return revenue.map((_, point) => [
    ...SCOPE.map((key) => first[key]),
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
    csvOf([[...SCOPE, 'departure', 'departures', ...CURVES]]),
    ...cells.map((replications) => csvOf(curveRows(replications, study.departures))),
  ].join('');
}

/** The CSV files of a run's folder, by name. */
export const tidyTables = (summary: Summary, rows: readonly SimulationRow[]): Record<string, string> => ({
  'results.csv': measureTable(summary.results, SCOPE),
  'differences.csv': measureTable(summary.differences, [...SCOPE, 'baseline', 'baselineSweep']),
  'curves.csv': curveTable(summary, rows),
  'simulations.csv': simulationTable(rows),
});
