import { log } from '../../kernels/portable-math.js';
import type { FieldIssue } from '../support/field-issue.js';
import { LIMITS } from '../support/limits.js';
import { nameKey } from '../support/text.js';
import type { Block } from './block.js';
import { expectedCustomers } from './customers.js';
import { anchorWeights, sliceElasticity } from './elasticity.js';
import type { Market } from './market-fields.js';
import { YEAR_DAYS } from './calendar.js';
import { dayOfDeparture } from './special-dates.js';

const WIDEST_TREND = 100;
/** The most that one standard deviation of an elasticity may move the exponent of eq. 28. */
const WIDEST_EXPONENT = 2;

const wrongLength = (list: readonly unknown[], expected: number, unit: 'slice' | 'class'): string =>
  `has ${list.length} entries; expected ${expected}, one per ${unit}`;

function* orderIssues({ classes, sliceEdges }: Market): Generator<FieldIssue> {
  for (const [index, { name, fare }] of classes.entries()) {
    if (index > 0 && fare >= classes[index - 1].fare) {
      const message = `must be below the fare before it (${classes[index - 1].fare}): list the highest fare first`;
      yield { path: ['classes', index, 'fare'], message };
    }
    if (classes.slice(0, index).some((earlier) => nameKey(earlier.name) === nameKey(name))) {
      yield { path: ['classes', index, 'name'], message: `"${name}" is the name of an earlier class` };
    }
  }
  for (const [index, edge] of sliceEdges.entries()) {
    if (index > 0 && edge >= sliceEdges[index - 1]) {
      yield {
        path: ['sliceEdges', index],
        message: `must be below the edge before it (${sliceEdges[index - 1]})`,
      };
    }
  }
  if (sliceEdges.at(-1) !== 0)
    yield { path: ['sliceEdges'], message: 'must end with 0, the day of departure' };
}

/** Says so when these slices and classes are past a limit. */
export function tooManyParameters({
  classes,
  sliceEdges,
}: Pick<Market, 'classes' | 'sliceEdges'>): string | null {
  const slices = sliceEdges.length - 1;
  const parameters = slices * (classes.length + 1) + 3;
  if (slices > LIMITS.slices) return `there are ${slices} slices; the limit is ${LIMITS.slices}`;
  if (parameters <= LIMITS.parameters) return null;
  return `${slices} slices of ${classes.length} classes make ${parameters} parameters; the limit is ${LIMITS.parameters}`;
}

function* shapeIssues(market: Market): Generator<FieldIssue> {
  const slices = market.sliceEdges.length - 1;
  const classes = market.classes.length;
  const excess = tooManyParameters(market);
  if (excess) yield { path: ['sliceEdges'], message: excess };
  const tables = [
    ...(market.weekdayShape ?? []).map((rows, weekday) => ({ path: ['weekdayShape', weekday], rows })),
    ...(market.fittedOpen ? [{ path: ['fittedOpen'], rows: market.fittedOpen }] : []),
    ...(market.recorded ? [{ path: ['recorded', 'open'], rows: market.recorded.open }] : []),
  ];
  for (const { path, rows } of tables) {
    if (rows.length === slices && rows.every((row) => row.length === classes)) continue;
    yield { path, message: `must hold ${slices} rows, one per slice, of ${classes} numbers` };
  }
  for (const name of ['demand', 'driftSd', 'priorSd', 'systematicSd'] as const) {
    const block = market[name];
    if (!block) continue;
    for (const part of ['independent', 'volume'] as const) {
      if (block[part].length === slices) continue;
      yield {
        path: [name, part],
        message: wrongLength(block[part], slices, 'slice'),
      };
    }
    for (const [slice, row] of block.independent.entries()) {
      if (row.length === classes) continue;
      yield {
        path: [name, 'independent', slice],
        message: wrongLength(row, classes, 'class'),
      };
    }
  }
}

function* cancellationIssues({ cancellation, classes, sliceEdges }: Market): Generator<FieldIssue> {
  if (!cancellation) return;
  const { rate, noShow, refund } = cancellation;
  const slices = sliceEdges.length - 1;
  if (rate.length !== slices)
    yield { path: ['cancellation', 'rate'], message: wrongLength(rate, slices, 'slice') };
  const rows: [(string | number)[], number[]][] = [
    ...rate.map((row, slice): [(string | number)[], number[]] => [['rate', slice], row]),
    [['noShow'], noShow],
    [['refund'], refund],
  ];
  for (const [path, row] of rows) {
    if (row.length !== classes.length)
      yield { path: ['cancellation', ...path], message: wrongLength(row, classes.length, 'class') };
  }
}

/** The widest standard deviation of an elasticity that the filters can work with. */
export function widestElasticitySd({ classes, referenceFare }: Market): number {
  return WIDEST_EXPONENT / Math.max(...classes.map(({ fare }) => Math.abs(fare / referenceFare - 1)));
}

/** The filters lift an estimate towards its standard deviation, and do not come back from one far above any demand. */
export const widestLevelSd = (levels: Block['independent' | 'volume']): number =>
  Math.max(5, 30 * Math.max(...levels.flat()));

function* demandIssues(market: Market): Generator<FieldIssue> {
  const weights = anchorWeights(market.sliceEdges);
  const rising = market.demand.volume.findIndex(
    (_, slice) => sliceElasticity(weights, market.demand.elasticity, slice) < 0,
  );
  if (rising >= 0) {
    const message = `gives a negative elasticity ${market.sliceEdges[rising]} days before departure, so demand would rise with the fare`;
    yield { path: ['demand', 'elasticity'], message };
  }
  const customers = expectedCustomers(market);
  if (!(customers <= LIMITS.customers)) {
    const message = `gives ${customers.toPrecision(3)} customers a departure at the lowest fare; the limit is ${LIMITS.customers}`;
    yield { path: ['demand'], message };
  }
  for (const part of ['independent', 'volume'] as const) {
    const most = widestLevelSd(market.demand[part]);
    if (!market.priorSd?.[part].flat().some((sd) => sd > most)) continue;
    const message = `is too wide to learn from: use at most ${Math.floor(most)}, or raise demand.${part}`;
    yield { path: ['priorSd', part], message };
  }
  const widest = widestElasticitySd(market);
  for (const name of ['driftSd', 'priorSd'] as const) {
    const anchor = market[name]?.elasticity.findIndex((sd) => sd > widest) ?? -1;
    if (anchor < 0) continue;
    const message = `is too wide for an exponent: with these fares and this referenceFare, use at most ${Math.floor(widest * 100) / 100}`;
    yield { path: [name, 'elasticity', anchor], message };
  }
}

function* correlationIssues({ driftCorrelation = {} }: Market): Generator<FieldIssue> {
  const sum = Object.values(driftCorrelation).reduce((total, share = 0) => total + share, 0);
  if (sum > 1 + 1e-9)
    yield {
      path: ['driftCorrelation'],
      message: `adds up to ${sum.toPrecision(3)}; its shares may add up to at most 1`,
    };
}

function* trendIssues({ calendar }: Market): Generator<FieldIssue> {
  if (!calendar?.trend) return;
  const { from, until, perYear, fadeDays } = calendar.trend;
  const days = dayOfDeparture(until) - dayOfDeparture(from);
  if (typeof from !== typeof until || days < 0)
    yield {
      path: ['calendar', 'trend', 'until'],
      message: 'must not lie before `from`, and both must be dates or both numbers',
    };
  else if ((Math.abs(log(perYear)) * Math.max(days, fadeDays)) / YEAR_DAYS > log(WIDEST_TREND))
    yield {
      path: ['calendar', 'trend', 'perYear'],
      message: `changes demand more than ${WIDEST_TREND} times over its days`,
    };
}

/** What is wrong between the fields of a market whose fields are each valid. */
export function marketIssues(market: Market): FieldIssue[] {
  const issues = [
    ...orderIssues(market),
    ...shapeIssues(market),
    ...cancellationIssues(market),
    ...correlationIssues(market),
    ...trendIssues(market),
  ];
  return issues.length > 0 ? issues : [...demandIssues(market)];
}
