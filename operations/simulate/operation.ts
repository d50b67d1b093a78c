import { z } from 'zod';
import { simulateHistory, simulateNetwork } from '../../engine/analysis/simulate.js';
import { AVAILABILITY_KINDS } from '../../engine/control/availability.js';
import { networkNotices } from '../../engine/control/network/notices.js';
import { overbookingNotices } from '../../engine/control/overbooking/limits.js';
import { COLLAPSED } from '../../engine/inference/particles/collapse.js';
import { settingIssues } from '../../engine/parts/network-checks.js';
import type { Outcome } from '../../engine/simulation/outcome.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { optionName } from '../../engine/support/option-name.js';
import { fieldName, nameSchema, oneOf } from '../../engine/support/parse.js';
import { marketsOf, subjectsOf } from '../../experiments/subjects.js';
import { marketOrNetwork, NETWORK } from '../network/input.js';
import { COMPETITION, recordAirline } from './competition.js';
import { checkSimulation } from './cost.js';
import { type SimulatedFiles, simulatedFiles } from './files.js';
import { MARKET } from '../support/inputs.js';
import { defineOperation } from '../support/operation.js';
import { chooseEstimator, ESTIMATOR_OPTION, givenEstimator, option } from '../support/options.js';

const figuresSchema = z.object({
  departures: z.int(),
  revenue: z.number().describe('The mean of a departure, less refunds and the cost of denied boardings.'),
  perfectRevenue: z.number().optional().describe('The same with a perfect forecast. A competition has none.'),
  rivalRevenue: z.number().optional().describe('In a competition: the mean of the other airlines.'),
  loadFactor: z.number(),
  deniedBoardings: z.number().optional().describe('The mean of a departure, in a market with cancellations.'),
  emptySeats: z.number().optional().describe('Likewise.'),
});

const answerSchema = figuresSchema.extend({
  history: z.string().describe('The history, as CSV.'),
  bookings: z.string().optional().describe('A dated list of the bookings, as CSV.'),
});

export type AirlineAnswer = z.output<typeof answerSchema>;

export type SimulateAnswer = AirlineAnswer & { perfectRevenue: number };

export interface SimulateResult extends SimulatedFiles {
  /** Of the market, the network or the airline. */
  name: string;
  figures: z.output<typeof figuresSchema>;
}

function figuresOf(departures: number, outcome: Outcome): SimulateResult['figures'] {
  const { revenue, perfectRevenue, loadFactor, deniedBoardings, emptySeats } = outcome;
  const overbooked = deniedBoardings !== undefined && { deniedBoardings, emptySeats };
  return { departures, revenue, perfectRevenue, loadFactor, ...overbooked };
}

export const simulateOperation = defineOperation({
  summary: 'Run one closed loop, and record its history',
  inputs: { market: { ...MARKET, optional: true }, network: NETWORK, competition: COMPETITION },
  options: {
    estimator: ESTIMATOR_OPTION,
    rivals: option(
      givenEstimator.optional(),
      "in a competition: the other airlines' estimator, if it is not the same",
      { value: 'estimator' },
    ),
    airline: option(
      nameSchema.optional(),
      'in a competition: the airline to record, if it is not the first',
      { value: 'name' },
    ),
    warmUp: option(
      z.int().min(1).max(LIMITS.warmUp).optional(),
      'in a competition: the departures that the airlines learn from beforehand',
      { value: 'n' },
    ),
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
  async run(inputs, options, context): Promise<SimulateResult> {
    const { departures, seed, onSale } = options;
    if (onSale >= departures) throw optionError('onSale', `must be less than ${optionName('departures')}`);
    if (inputs.competition) {
      if (inputs.market || inputs.network)
        throw optionError('competition', 'takes the place of a market or a network; give one of them');
      const { name, figures, markets, histories } = await recordAirline(inputs.competition, options, context);
      return {
        name,
        figures: { departures, ...figures },
        ...simulatedFiles(markets, histories, { seed, onSale, named: true }),
      };
    }
    for (const name of ['rivals', 'airline', 'warmUp'] as const)
      if (options[name] !== undefined) throw optionError(name, 'is for a competition');
    const given = await marketOrNetwork(inputs.market, inputs.network);
    const [subject] = subjectsOf(
      given.network ? { markets: [], networks: [given.network] } : { markets: [given.market] },
    );
    const { network } = subject;
    const markets = marketsOf(subject);
    const estimator = await chooseEstimator(options.estimator, context.parts);
    const [issue] = settingIssues(estimator, network !== undefined);
    if (issue) throw new InputError([{ field: fieldName(issue.path), message: issue.message }], 'estimator');
    checkSimulation(subject, estimator, departures, options.include.includes('bookings'), context);
    for (const notice of network ? networkNotices(network) : overbookingNotices(subject.market))
      context.notify(notice);
    if (estimator.overbooking !== undefined && !markets.some(({ cancellation }) => cancellation))
      context.notify(
        `The ${network ? 'network' : 'market'} ${subject.name} has no cancellations, so overbooking has no effect.`,
      );

    const settings = { ...options, estimator };
    const { histories, outcome } = network
      ? await simulateNetwork(network, settings, context.backend, context)
      : await simulateHistory(subject.market, settings, context.backend, context).then((one) => ({
          ...one,
          histories: [one.history],
        }));
    if (outcome.collapsed) context.notify(`Warning: ${COLLAPSED}.`);
    const files = simulatedFiles(markets, histories, { seed, onSale, named: network !== undefined });
    return { name: subject.name, figures: figuresOf(departures, outcome), ...files };
  },
  answerOf: ({ figures, history, bookings }, { include }): AirlineAnswer => ({
    ...figures,
    history: [...history()].join(''),
    ...(include.includes('bookings') && { bookings: [...bookings()].join('') }),
  }),
});
