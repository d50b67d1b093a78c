import type { Interval } from '../../experiments/statistics/intervals.js';
import type { Result, Summary } from '../../experiments/summary.js';
import { ESTIMATOR_DESCRIPTIONS } from '../descriptions.js';
import { card, fill, h, table } from './dom.js';
import { field, select } from './fields.js';
import { decimal, inWords } from './format.js';

/** Each with the value that a perfect estimator would reach. */
const MEASURES = [
  ['Efficiency', 'efficiency', 1],
  ['Revenue gap, %', 'revenueGapPercent', 0],
  ['Expected gap, %', 'expectedRevenueGapPercent', 0],
] as const;

const KEY =
  'Means with 95% intervals. Efficiency is the bound over the squared error, so 1 is the best possible. ' +
  'The gaps are the revenue lost against a perfect forecast, as earned and without the noise of sales.';

/** Cells that draw their intervals on one scale, which also holds the ideal value. */
function intervalCells(intervals: (Interval | null)[], ideal: number): HTMLElement[] {
  const ends = intervals.flatMap((each) => (each ? [each.low ?? each.mean, each.high ?? each.mean] : []));
  const [least, most] = [Math.min(0, ...ends), Math.max(ideal, ...ends)];
  const place = (value: number): string => `${(100 * (value - least)) / (most - least || 1)}%`;
  return intervals.map((interval) => {
    if (!interval) return h('td', {}, '–');
    const { mean, low, high } = interval;
    const style = `--ideal: ${place(ideal)}; --low: ${place(low ?? mean)}; --mean: ${place(mean)}; --high: ${place(high ?? mean)}`;
    return h(
      'td',
      {},
      h('b', {}, decimal(mean)),
      low !== null && high !== null && h('small', {}, ` ${decimal(low)} to ${decimal(high)}`),
      h('div', { class: 'interval', style }, h('i')),
    );
  });
}

/** What the estimator behind a label is. */
const titleOf = ({ estimators }: Summary['study'], label: string): string | undefined =>
  ESTIMATOR_DESCRIPTIONS[estimators.find((choice) => choice.label === label)?.type ?? '']?.title;

function resultsTable(results: Result[], study: Summary['study']): HTMLElement {
  const swept = [study.sweep ?? []].flat().at(0)?.setting;
  const cells = MEASURES.map(([, name, ideal]) =>
    intervalCells(
      results.map((result) => result[name]),
      ideal,
    ),
  );
  const rows = results.map((result, at) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, result.estimator, h('small', {}, titleOf(study, result.estimator))),
      swept && h('td', {}, String(result.sweep ?? '–')),
      ...cells.map((column) => column[at]),
      h('td', {}, decimal(result.loadFactor)),
    ),
  );
  const columns = [
    'Estimator',
    ...(swept ? [inWords(swept)] : []),
    ...MEASURES.map(([title]) => title),
    'Load factor',
  ];
  return table('Results', columns, rows);
}

/** The market and the volume that a card shows. A later card of the same run takes them over. */
export type Chosen = Partial<Pick<Result, 'market' | 'volume'>>;

export function resultsCard(
  { study, results }: Summary,
  chosen: Chosen,
  title = 'Results',
  notice?: string,
): HTMLElement {
  const body = h('div');
  const filters = h('div', { class: 'fields wide' });
  chosen.market ??= results[0].market;
  chosen.volume ??= results[0].volume;
  function draw(): void {
    const shown = results.filter(
      ({ market, volume }) => market === chosen.market && volume === chosen.volume,
    );
    fill(body, resultsTable(shown, study));
  }
  for (const name of ['market', 'volume'] as const) {
    const choices = [...new Set(results.map((result) => result[name]))];
    const choose = (choice: string): void => {
      chosen[name] = choice;
      draw();
    };
    // One name and the pooled row would show the same.
    if (choices.length > 2) filters.append(field(inWords(name), name, select(choices, chosen[name], choose)));
  }
  draw();
  return card(
    title,
    notice && h('p', { class: 'notice' }, notice),
    filters.hasChildNodes() && filters,
    body,
    h('p', { class: 'hint' }, KEY),
  );
}
