import type { BacktestAnswer, ManyBacktests } from '../../../../operations/backtest/answer.js';
import { operate } from '../../server/api.js';
import { asJson, Download } from '../../ui/files.js';
import { count, decimal, percent } from '../../ui/format.js';
import { Hint } from '../../ui/layout.js';
import { Notices } from '../answer/messages.js';
import { useWording } from '../words.js';
import { fitMarket, partOf, type Subject } from './subject.js';

const HORIZONS = [7, 30, 60];
const BASELINES: Record<string, string> = {
  'on-hand': 'On hand alone',
  pickup: 'Usual pickup',
  'last-year': 'Last year’s pickup',
};

type Scores = BacktestAnswer & { market?: string };

export interface Backtested {
  market: string;
  estimator: string;
  scores: Scores;
  notices?: string[];
}

/** A history shows what was on hand only at the edges of its slices. */
function horizonsAmong(sliceEdges: readonly number[]): number[] {
  const edges = sliceEdges.slice(1, -1);
  const nearest = (days: number): number[] =>
    edges.toSorted((a, b) => Math.abs(a - days) - Math.abs(b - days)).slice(0, 1);
  return [...new Set(HORIZONS.flatMap(nearest))];
}

/** It is not given the fitted market, which has seen the departures that it is to forecast. */
export async function backtest(
  subject: Subject,
  estimator: string,
  signal: AbortSignal,
): Promise<Backtested> {
  const { name, sliceEdges } = await fitMarket(subject, signal);
  const { refund: _refund, deniedBoardingCost: _cost, name: _name, ...facts } = subject.facts;
  const parts = {
    ...subject.parts,
    ...facts,
    estimator,
    horizons: horizonsAmong(sliceEdges).join(',') || undefined,
  };
  const { notices, ...answer } = await operate<Scores | ManyBacktests>('backtests', parts, signal);
  return {
    market: name,
    estimator,
    notices,
    scores: partOf<Scores>(answer, subject.name, (one) => one.market),
  };
}

interface BarsProps {
  errors: { estimator: string; meanAbsoluteError: number }[];
  own: string;
  largest: number;
}

const Bars = ({ errors, own, largest }: BarsProps) => (
  <dl>
    {errors.map(({ estimator, meanAbsoluteError }) => (
      <div
        class={estimator === own ? 'bar own' : 'bar'}
        style={`--share: ${meanAbsoluteError / (largest || 1)}`}
      >
        <dt>{BASELINES[estimator] ?? estimator}</dt>
        <dd>{decimal(meanAbsoluteError)}</dd>
      </div>
    ))}
  </dl>
);

/** The errors of the forecast and of the baselines, as bars on one scale. */
export function Backtest({ market, estimator, scores, notices }: Backtested) {
  const say = useWording();
  const { horizons = [], results } = scores;
  const shown = horizons.length > 0 ? horizons.flatMap((each) => each.results) : results;
  const bars = {
    own: estimator,
    largest: Math.max(...shown.map(({ meanAbsoluteError }) => meanAbsoluteError)),
  };
  const measured = horizons.length > 0 ? 'the bookings that turned up' : 'the bookings of a slice and class';
  return (
    <div class="stack">
      <h3>
        Past forecasts of {market} by {estimator}
      </h3>
      <Hint>The mean error in {measured}, knowing only what was known on the day. Shorter is better.</Hint>
      <div class="horizons">
        {horizons.length === 0 && <Bars errors={results} {...bars} />}
        {horizons.map(({ days, departures, results: errors }) => {
          const coverage = errors.find((each) => each.estimator === estimator)?.coverage;
          const held = typeof coverage === 'number' ? `Its 95% intervals held ${percent(coverage)} of` : 'Of';
          return (
            <div>
              <h4>{count(days, 'day')} before</h4>
              <Bars errors={errors} {...bars} />
              <Hint>{say(`${held} ${count(departures, 'departure')}.`)}</Hint>
            </div>
          );
        })}
      </div>
      <div>
        <Download name="backtest.json" content={asJson(scores)} />
      </div>
      <Notices messages={notices} />
    </div>
  );
}
