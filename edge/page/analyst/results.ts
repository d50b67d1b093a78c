import type { MarketForecast } from '../../../engine/analysis/forecast/answer.js';
import type { Market } from '../../../engine/model/market-fields.js';
import type { BacktestAnswer } from '../../../operations/backtest/answer.js';
import type { MarketEstimate } from '../../../operations/estimate/answer.js';
import type { ForecastFiles } from '../../../operations/forecast/answer.js';
import type { MarketPlan } from '../../../operations/optimize/market.js';
import { button, card, type Child, fill, h, save } from '../dom.js';
import { sandboxedFrame } from '../frame.js';
import { describeBacktest } from './backtest.js';
import { inPageWords, noticesOf, operate, type Parts } from './operate.js';
import { describePlan } from './plan.js';

/** The best of the estimators on real bookings, and the default of `forecast`. */
const ESTIMATOR = 'blend';
const HORIZONS = [7, 30, 60];

/** A history with the market that was fitted to it. */
export interface Fitted {
  history: Blob;
  market: Market;
  /** How the history is spelled. */
  spelling: Parts;
  /** What the backtest needs to know beside that. */
  facts: Parts;
  /** The notices that are on the page already. */
  told: Set<string>;
}

const news = (notices: readonly string[] = [], told: Set<string>): Child[] =>
  noticesOf(notices.filter((notice) => !told.has(notice) && told.add(notice)));

/** A history shows what was on hand only at the edges of its slices. */
function horizonsOf({ sliceEdges }: Market): number[] {
  const edges = sliceEdges.slice(1, -1);
  const nearest = (days: number): number[] =>
    edges.toSorted((a, b) => Math.abs(a - days) - Math.abs(b - days)).slice(0, 1);
  return [...new Set(HORIZONS.flatMap(nearest))];
}

export const download = (name: string, content: string | Blob): HTMLElement =>
  button(`Download ${name}`, () => save(name, new Blob([content])));

const downloads = (...buttons: HTMLElement[]): HTMLElement => h('div', { class: 'actions' }, ...buttons);
const asJson = (value: unknown): string => JSON.stringify(value, null, 2);

async function forecast({ history, market, spelling, told }: Fitted, signal: AbortSignal): Promise<Child[]> {
  const parts = { history, market: JSON.stringify(market), include: 'csv,report', ...spelling };
  const { notices, departures, csv, report } = await operate<MarketForecast & Required<ForecastFiles>>(
    'forecasts',
    parts,
    signal,
  );
  if (departures.length === 0) return news(notices, told);
  return [
    ...news(notices, told),
    h('div', { class: 'report' }, sandboxedFrame('Forecast', report)),
    downloads(download('forecast.csv', csv), download('forecast.html', report)),
  ];
}

async function plan({ history, market, spelling, told }: Fitted, signal: AbortSignal): Promise<Child[]> {
  const parts = {
    history,
    market: JSON.stringify(market),
    estimator: ESTIMATOR,
    include: 'updatedMarket',
    ...spelling,
  };
  const { updatedMarket } = await operate<Required<MarketEstimate>>('estimates', parts, signal);
  const { notices, ...prices } = await operate<MarketPlan>(
    'plans',
    { market: JSON.stringify(updatedMarket) },
    signal,
  );
  return [
    ...news(notices, told),
    ...describePlan(prices, updatedMarket),
    downloads(download('bid-prices.json', asJson(prices)), download('market.json', asJson(updatedMarket))),
  ];
}

/** It is not given the market, which has seen the departures that it is to forecast. */
async function backtest(
  { history, market, spelling, facts, told }: Fitted,
  signal: AbortSignal,
): Promise<Child[]> {
  const horizons = horizonsOf(market).join(',');
  const parts = { history, estimator: ESTIMATOR, horizons, ...spelling, ...facts };
  const { notices, ...scores } = await operate<BacktestAnswer>('backtests', parts, signal);
  return [
    ...news(notices, told),
    ...describeBacktest(scores, ESTIMATOR),
    downloads(download('backtest.json', asJson(scores))),
  ];
}

const STEPS = [
  ['The departures on sale', forecast],
  ['Bid prices for a new departure', plan],
  ['How good were such forecasts?', backtest],
] as const;

/** Adds a card for each result, and fills them in turn. One that fails says why, and does not hold up the others. */
export async function showResults(place: HTMLElement, fitted: Fitted, signal: AbortSignal): Promise<void> {
  const bodies = STEPS.map(() => h('div', { class: 'stack' }, h('p', { class: 'hint' }, 'Waiting…')));
  place.append(...STEPS.map(([title], at) => card(title, bodies[at])));
  for (const [at, [, step]] of STEPS.entries()) {
    fill(bodies[at], h('progress', { 'aria-label': 'Working' }));
    const content = await step(fitted, signal).catch((error: Error) => [
      h('p', { class: 'problem', role: 'alert' }, inPageWords(error.message)),
    ]);
    if (signal.aborted) return;
    fill(bodies[at], ...content);
  }
}
