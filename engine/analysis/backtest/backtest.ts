import type { Departure, MarketLayout } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';
import type { EstimatorChoice } from '../../parts/choice.js';
import { sum } from '../../support/sum.js';
import { type Learner, type Tools, withLearner } from '../estimate/learner.js';
import { collapseNotices, pauseNotices } from '../estimate/notices.js';
import { isOnSale } from '../estimate/on-sale.js';
import { type Progress, stages } from '../estimate/stages.js';
import type { Interval } from '../forecast/answer.js';
import { Forecaster } from '../forecast/forecaster.js';
import { withHeldElasticity } from '../forecast/held-elasticity.js';
import type { ForecastSettings } from '../forecast/settings.js';
import { baselines } from './baselines.js';
import { type BacktestResult, CellScore } from './cells.js';
import { answerQuestions, type Horizon, type Respondent, scoreHorizon } from './horizons.js';
import { Pickups, type Question } from './pickups.js';
import { type Period, type Schedule, scheduleOf, type ScheduleSettings } from './schedule.js';

/** A calibration takes about as long as this many passes of an estimator. */
const CALIBRATION_PASSES = 30;

export interface BacktestSettings extends ScheduleSettings {
  estimators: readonly EstimatorChoice[];
  /** The market for the whole history, or how to calibrate one for the departures that follow `past`. */
  market: Market | ((past: readonly Departure[], progress: Progress) => Promise<Market>);
  /** In place of the forecast's defaults. */
  forecast?: ForecastSettings;
  progress?: Progress;
}

export interface Backtest {
  /** How many were scored cell by cell. */
  departures: number;
  results: BacktestResult[];
  horizons?: Horizon[];
  notices: string[];
}

/** One estimator's scores so far. */
interface Entry {
  choice: EstimatorChoice;
  cells: CellScore;
  answers: Map<Question, Interval>;
}

async function scoreCells(
  learner: Learner,
  { cells }: Entry,
  { flown, scored }: Schedule,
  { known, end }: Period,
  progress: Progress,
): Promise<void> {
  let done = 0;
  async function forecaster(departure: Departure, forecast: Float64Array): Promise<void> {
    await learner.learn(departure, () => forecast.set(learner.forecast(departure)));
    await progress(++done, end);
  }
  await cells.add(
    forecaster,
    flown.slice(0, end),
    (departure) => departure.day >= flown[known].day && scored.has(departure),
  );
}

async function scoreAhead(
  learner: Learner,
  { answers }: Entry,
  { ordinary }: Schedule,
  { questions }: Period,
  settings: ForecastSettings | undefined,
  progress: Progress,
): Promise<void> {
  const first = ordinary[0].day;
  const last = questions.reduce((latest, { day }) => Math.max(latest, day), first + 1);
  const onDay = (day: number): Promise<void> => progress(Math.max(0, day - first), last - first);
  const forecaster = new Forecaster(learner, ordinary, settings);
  for await (const [question, answer] of answerQuestions(forecaster, questions, onDay))
    answers.set(question, answer);
}

/**
 * Scores each estimator and each baseline on the departures after the first `train`: on every cell from the departures
 * before, and on the bookings that turn up from what was known some days before.
 */
export async function backtest(
  departures: readonly Departure[],
  layout: MarketLayout,
  settings: BacktestSettings,
  tools: Tools,
): Promise<Backtest> {
  const { market: given, estimators } = settings;
  const fixed = typeof given === 'function' ? undefined : given;
  const schedule = scheduleOf(departures, layout, settings, fixed !== undefined);
  const { flown, scored, periods } = schedule;
  const entries = estimators.map((choice): Entry => ({
    choice,
    cells: new CellScore(choice.label),
    answers: new Map(),
  }));
  const notices = new Set([...schedule.notices, ...(fixed ? pauseNotices(fixed, flown) : [])]);
  const passes = ({ known, end, questions }: Period): number =>
    (end > known ? end : 0) + (questions.length > 0 ? end : 0);
  const calibration = ({ known }: Period): number => (fixed ? 0 : CALIBRATION_PASSES * known);
  const stage = stages(
    sum(periods.map((period) => calibration(period) + entries.length * passes(period))),
    settings.progress,
  );

  for (const period of periods) {
    const { known, end, questions } = period;
    const past = flown.slice(0, known);
    const market = typeof given === 'function' ? await given(past, stage(calibration(period))) : given;
    for (const entry of entries) {
      const { choice } = entry;
      if (end > known) {
        await withLearner(market, choice, tools, async (learner) => {
          await scoreCells(learner, entry, schedule, period, stage(end));
          for (const notice of collapseNotices(learner.estimator, choice.label)) notices.add(notice);
        });
      }
      if (questions.length > 0)
        await withLearner(withHeldElasticity(market, flown), choice, tools, (learner) =>
          scoreAhead(learner, entry, schedule, period, settings.forecast, stage(end)),
        );
    }
  }

  const results = entries.map(({ cells }) => cells.result);
  const ordinaryFlown = schedule.ordinary.filter((departure) => !isOnSale(departure));
  for (const [name, create] of Object.entries(baselines)) {
    const score = new CellScore(name);
    await score.add(create(flown[0].open.length), ordinaryFlown, (departure) => scored.has(departure));
    results.push(score.result);
  }
  const respondents = entries.map(({ choice, answers }): Respondent => [
    choice.label,
    (question) => answers.get(question)!,
  ]);
  const pickups = new Pickups(schedule.ordinary, layout);
  const horizons = schedule.horizons?.map((asked) => {
    const outcome = scoreHorizon(asked, respondents, pickups, layout);
    for (const notice of outcome.notices) notices.add(notice);
    return outcome.horizon;
  });
  return { departures: scored.size, results, ...(horizons && { horizons }), notices: [...notices] };
}
