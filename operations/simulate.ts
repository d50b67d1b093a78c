import { z } from 'zod';
import { simulateHistory } from '../engine/analysis/simulate.js';
import { AVAILABILITY_KINDS } from '../engine/control/availability.js';
import { overbookingNotices } from '../engine/control/overbooking/limits.js';
import type { History } from '../engine/files/history/history.js';
import { cutAtAsOf, writeBookings } from '../engine/files/history/write-bookings.js';
import { writeHistory } from '../engine/files/history/write.js';
import { COLLAPSED } from '../engine/inference/particles/collapse.js';
import { expectedCustomers } from '../engine/model/customers.js';
import type { Market } from '../engine/model/market-fields.js';
import type { Outcome } from '../engine/simulation/outcome.js';
import { optionError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { optionName } from '../engine/support/option-name.js';
import { oneOf } from '../engine/support/parse.js';
import { simulationCost } from '../experiments/cost.js';
import { checkCost } from './support/cost.js';
import { historyBytes } from './support/histories.js';
import { MARKET } from './support/inputs.js';
import { defineOperation } from './support/operation.js';
import { chooseEstimator, ESTIMATOR_OPTION, option } from './support/options.js';

/** A row of an answer's text, with the copies that sending it makes. */
const ROW_BYTES = 150;
const ROW_SECONDS = 2e-6;

const figuresSchema = z.object({
  departures: z.int(),
  revenue: z.number().describe('The mean of a departure, less refunds and the cost of denied boardings.'),
  perfectRevenue: z.number().describe('The same with a perfect forecast.'),
  loadFactor: z.number(),
  deniedBoardings: z.number().optional().describe('The mean of a departure, in a market with cancellations.'),
  emptySeats: z.number().optional().describe('Likewise.'),
});

const answerSchema = figuresSchema.extend({
  history: z.string().describe('The history, as CSV.'),
  bookings: z.string().optional().describe('A dated list of the bookings, as CSV.'),
});

export type SimulateAnswer = z.output<typeof answerSchema>;

export interface SimulateResult {
  figures: z.output<typeof figuresSchema>;
  /** Each gives its file piece by piece. */
  history(): Iterable<string>;
  bookings(): Iterable<string>;
}

function figuresOf(departures: number, outcome: Outcome): SimulateResult['figures'] {
  const { revenue, perfectRevenue, loadFactor, deniedBoardings, emptySeats } = outcome;
  const overbooked = deniedBoardings !== undefined && { deniedBoardings, emptySeats };
  return { departures, revenue, perfectRevenue, loadFactor, ...overbooked };
}

function writtenRows(market: Market, departures: number, withBookings: boolean): number {
  const cells = (market.sliceEdges.length - 1) * market.classes.length;
  return departures * (cells + (withBookings ? expectedCustomers(market) : 0));
}

/** The history as of the day of the last departure that has flown. */
function withOnSale(history: History, onSale: number): History {
  const { day, label } = history.departures[history.departures.length - 1 - onSale];
  return onSale > 0 ? { ...history, asOf: { day, label } } : history;
}

export const simulateOperation = defineOperation({
  summary: 'Run one closed loop, and record its history',
  inputs: { market: MARKET },
  options: {
    estimator: ESTIMATOR_OPTION,
    departures: option(z.int().min(1).max(LIMITS.departures).default(100), 'how many departures', {
      value: 'n',
    }),
    seed: option(z.int().default(1), 'the seed of all random numbers', { value: 'n' }),
    availability: option(
      oneOf('availability', AVAILABILITY_KINDS).default('interpolated'),
      'how open shares are recorded',
      { value: 'kind' },
    ),
    onSale: option(
      z.int().min(0).default(0),
      'end the files on a day when this many of the departures are still on sale',
      {
        value: 'n',
      },
    ),
    include: option(
      z.array(oneOf('part of an answer', ['bookings'])).default([]),
      'further parts of the answer',
    ),
  },
  answerSchema,
  async run({ market }, options, context): Promise<SimulateResult> {
    const { departures, seed, onSale } = options;
    if (onSale >= departures) throw optionError('onSale', `must be less than ${optionName('departures')}`);
    const estimator = await chooseEstimator(options.estimator, context.parts);
    if (context.budget) {
      const { seconds, bytes } = simulationCost({ departures }, market, estimator, context.parts);
      const rows = writtenRows(market, departures, options.include.includes('bookings'));
      const cost = {
        seconds: seconds + rows * ROW_SECONDS,
        bytes: bytes + historyBytes(departures, market) + rows * ROW_BYTES,
      };
      checkCost(cost, context.budget, 'simulate', 'departures');
    }
    for (const notice of overbookingNotices(market)) context.notify(notice);
    if (estimator.overbooking !== undefined && !market.cancellation)
      context.notify(`The market ${market.name} has no cancellations, so overbooking has no effect.`);

    const simulated = await simulateHistory(market, { ...options, estimator }, context.backend, context);
    if (simulated.outcome.collapsed) context.notify(`Warning: ${COLLAPSED}.`);
    const history = withOnSale(simulated.history, onSale);
    return {
      figures: figuresOf(departures, simulated.outcome),
      history: () => writeHistory(cutAtAsOf(history, market, seed), market),
      bookings: () => writeBookings(history, market, seed),
    };
  },
  answerOf: ({ figures, history, bookings }, { include }): SimulateAnswer => ({
    ...figures,
    history: [...history()].join(''),
    ...(include.includes('bookings') && { bookings: [...bookings()].join('') }),
  }),
});
