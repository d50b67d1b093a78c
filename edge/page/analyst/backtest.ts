import type { BacktestAnswer } from '../../../operations/backtest/answer.js';
import { type Child, h, table } from '../dom.js';
import { count, decimal } from '../format.js';

const BASELINES: Record<string, string> = { 'on-hand': 'On hand alone', pickup: 'Usual pickup' };

/** The errors of the forecast and of the baselines, as bars on one scale. */
export function describeBacktest({ horizons = [], results }: BacktestAnswer, estimator: string): Child[] {
  if (horizons.length === 0) {
    const rows = results.map(({ estimator: name, meanAbsoluteError }) =>
      h('tr', {}, h('th', { scope: 'row' }, name), h('td', {}, decimal(meanAbsoluteError))),
    );
    return [table('Backtest', ['Forecast', 'Mean error in a slice and class'], rows)];
  }
  const largest = Math.max(
    ...horizons.flatMap((each) => each.results.map((result) => result.meanAbsoluteError)),
  );
  const panels = horizons.map(({ days, departures, results: scores }) => {
    const bars = scores.map(({ estimator: name, meanAbsoluteError }) =>
      h(
        'div',
        {
          class: name === estimator ? 'bar own' : 'bar',
          style: `--share: ${meanAbsoluteError / (largest || 1)}`,
        },
        h('dt', {}, BASELINES[name] ?? 'This forecast'),
        h('dd', {}, decimal(meanAbsoluteError)),
      ),
    );
    const coverage = scores.find((score) => score.estimator === estimator)?.coverage;
    const held =
      typeof coverage === 'number' ? `Its 95% intervals held ${Math.round(100 * coverage)}% of` : 'Of';
    return h(
      'div',
      {},
      h('h3', {}, `${count(days, 'day')} before`),
      h('dl', {}, ...bars),
      h('p', { class: 'hint' }, `${held} ${count(departures, 'departure')}.`),
    );
  });
  return [
    h(
      'p',
      {},
      'The mean error in the bookings that turned up, for forecasts of past departures that knew only what was known on the day. Shorter is better.',
    ),
    h('div', { class: 'horizons' }, ...panels),
  ];
}
