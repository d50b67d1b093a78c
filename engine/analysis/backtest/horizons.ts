import type { MarketLayout } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';
import type { Interval } from '../forecast/answer.js';
import { turnedUp } from '../forecast/bookings.js';
import type { Forecaster } from '../forecast/forecaster.js';
import type { Pickups, Question } from './pickups.js';

export interface HorizonResult {
  estimator: string;
  meanAbsoluteError: number;
  /** The mean of the forecast less the outcome. */
  bias: number;
  /** The share of outcomes within the 95% interval; null for a baseline, which has none. */
  coverage: number | null;
}

export interface Horizon {
  days: number;
  /** How many were scored. */
  departures: number;
  results: HorizonResult[];
}

type Answer = Pick<Interval, 'mean'> & Partial<Interval>;

/** A forecaster's name, and what it said. */
export type Respondent = [name: string, answerOf: (question: Question) => Answer];

/** A history shows the bookings on hand at its slice edges alone. This is the last one that is reached with `days` left. */
export const edgeAt = (days: number, sliceEdges: readonly number[]): number =>
  Math.max(
    0,
    sliceEdges.findLastIndex((edge) => edge >= days),
  );

/** The forecaster is never taken past the day of a question before it has answered. */
export async function* answerQuestions(
  forecaster: Forecaster,
  questions: readonly Question[],
  onDay?: (day: number) => Promise<void>,
): AsyncGenerator<[Question, Interval]> {
  for (const question of questions.toSorted((a, b) => a.day - b.day)) {
    const { departure, edge, day } = question;
    await forecaster.advanceTo(day, onDay);
    const input = forecaster.inputAt(departure, edge, departure.day - day);
    yield [question, forecaster.forecast(departure, input).final];
  }
}

function scoreAnswers(
  questions: readonly Question[],
  [estimator, answerOf]: Respondent,
  { classes }: MarketLayout,
): HorizonResult {
  const pairs = questions.map((question) => ({
    ...answerOf(question),
    outcome: turnedUp(question.departure, classes.length),
  }));
  const average = (of: (pair: (typeof pairs)[number]) => number): number => sum(pairs.map(of)) / pairs.length;
  return {
    estimator,
    meanAbsoluteError: average(({ mean, outcome }) => Math.abs(mean - outcome)),
    bias: average(({ mean, outcome }) => mean - outcome),
    coverage:
      pairs[0].low === undefined
        ? null
        : average(({ low, high, outcome }) => +(low! <= outcome && outcome <= high!)),
  };
}

const errorOf = ({ meanAbsoluteError }: HorizonResult): number => meanAbsoluteError;
const best = (results: readonly HorizonResult[]): HorizonResult =>
  results.reduce((least, result) => (errorOf(result) < errorOf(least) ? result : least));

/** Scores the estimators at one horizon beside the baselines, and says so where a baseline wins. */
export function scoreHorizon(
  { days, questions }: { days: number; questions: readonly Question[] },
  estimators: readonly Respondent[],
  pickups: Pickups,
  layout: MarketLayout,
): { horizon: Horizon; notices: string[] } {
  const plus = (name: string, gain: (question: Question) => number): Respondent => [
    name,
    (question) => ({
      mean: sum(bookingsOnHand(question.departure, layout.classes.length, question.edge)) + gain(question),
    }),
  ];
  const baselines = [plus('on-hand', () => 0), plus('pickup', (question) => pickups.recent(question))];
  const notices: string[] = [];
  const without = questions.filter((question) => pickups.lastYear(question) === undefined).length;
  if (without < questions.length) {
    baselines.push(plus('last-year', (question) => pickups.lastYear(question) ?? pickups.recent(question)));
    if (without > 0)
      notices.push(
        `The history has no last year for ${counted(without, 'scored departure')}, so last-year takes pickup's forecast for those.`,
      );
  }
  const [own, plain] = [estimators, baselines].map((respondents) =>
    respondents.map((respondent) => scoreAnswers(questions, respondent, layout)),
  );
  if (own.length > 0 && errorOf(best(plain)) < errorOf(best(own))) {
    const [baseline, estimator] = [best(plain), best(own)];
    notices.push(
      `At ${counted(days, 'day')}, the baseline ${baseline.estimator} wins: its mean absolute error is ${errorOf(baseline).toFixed(2)}, and that of ${estimator.estimator} is ${errorOf(estimator).toFixed(2)}.`,
    );
  }
  return { horizon: { days, departures: questions.length, results: [...own, ...plain] }, notices };
}
