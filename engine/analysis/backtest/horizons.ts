import type { Departure, MarketLayout } from '../../files/history/history.js';
import { bookingsOnHand } from '../../files/history/on-sale.js';
import { sum } from '../../support/sum.js';
import type { Interval } from '../forecast/answer.js';
import { turnedUp } from '../forecast/bookings.js';
import type { Forecaster } from '../forecast/forecaster.js';
import { createPickup } from './pickup.js';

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

/** A forecast to be made: of a departure, at the end of the `day` on which it reaches a slice edge. */
export interface Question {
  departure: Departure;
  edge: number;
  day: number;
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

export function horizonBaselines(departures: readonly Departure[], layout: MarketLayout): Respondent[] {
  const pickup = createPickup(departures, layout);
  const onHand = ({ departure, edge }: Question): number =>
    sum(bookingsOnHand(departure, layout.classes.length, edge));
  return [
    ['on-hand', (question) => ({ mean: onHand(question) })],
    ['pickup', (question) => ({ mean: onHand(question) + pickup(question) })],
  ];
}

export function scoreAnswers(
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
