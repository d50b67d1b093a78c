import { z } from 'zod';
import { optimizeNetwork } from '../../engine/analysis/network/optimize-network.js';
import {
  type NetworkProblem,
  problemOfNetwork,
  problemOfPeriods,
} from '../../engine/analysis/network/problem.js';
import { BOUND_ROUNDS } from '../../engine/control/network/bounds.js';
import { ROUNDS } from '../../engine/control/network/controls.js';
import { DEFAULT_NETWORK_CONTROL, NETWORK_CONTROLS } from '../../engine/control/network/names.js';
import { networkNotices } from '../../engine/control/network/notices.js';
import { isTopaloglu, parseTopaloglu } from '../../engine/files/topaloglu.js';
import { tooLarge } from '../../engine/parts/create-estimator.js';
import { optionError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { optionName } from '../../engine/support/option-name.js';
import { oneOf } from '../../engine/support/parse.js';
import { sum } from '../../engine/support/sum.js';
import { counted } from '../../engine/support/text.js';
import { HIGHS_BYTES, legsCost } from '../../experiments/network-cost.js';
import { resolveNetwork } from '../../experiments/networks.js';
import { meanInterval } from '../../experiments/statistics/mean.js';
import type { Context } from '../support/context.js';
import { checkCost, type Cost } from '../support/cost.js';
import type { GivenDocument } from '../support/inputs.js';
import type { OptionsOf } from '../support/operation.js';
import { option } from '../support/options.js';
import { openNetwork } from './input.js';

/** None has a default, so that one which is given without a network can be refused. */
export const NETWORK_OPTIONS = {
  control: option(
    oneOf('control', NETWORK_CONTROLS).optional(),
    `how a network's bid prices are set (default: "${DEFAULT_NETWORK_CONTROL}")`,
    { value: 'control' },
  ),
  simulate: option(
    z.int().min(1).max(LIMITS.runs).optional(),
    "sell this many departures by a network's control",
    { value: 'runs' },
  ),
  resolves: option(
    z.int().min(0).max(LIMITS.resolves).optional(),
    'solve again this often during each simulated departure',
    { value: 'n' },
  ),
  seed: option(z.int().optional(), 'the seed of the simulated customers (default: 1)', { value: 'n' }),
};

type NetworkOptions = OptionsOf<typeof NETWORK_OPTIONS>;

/** Of a market of the usual size. */
const SAFE_PLAN_SECONDS = 0.1;
const MARKET_BYTES = 60e3;

const table = z.array(z.array(z.number()));

export const networkAnswerSchema = z.object({
  control: z.enum(NETWORK_CONTROLS),
  upperBound: z.number().describe('No control earns more than this in expectation.'),
  linearProgram: z.object({ bound: z.number() }),
  sliceEdges: z
    .array(z.int())
    .describe("The slice edges of all markets together, or a problem's periods left."),
  legs: z.array(
    z.object({
      name: z.string(),
      capacity: z.int(),
      dual: z.number().describe('The value of one more seat in the linear program.'),
      bidPrices: table.describe("[slice][seats left − 1], on the slice's first day."),
      overbookingBidPrices: table.optional().describe('[slice][bookings beyond the seats].'),
      loadFactor: z.number().optional().describe('The mean of the simulated departures.'),
      deniedBoardings: z.number().optional().describe('Likewise, on an overbooked leg.'),
    }),
  ),
  markets: z
    .array(
      z.object({
        name: z.string(),
        legs: z.array(z.string()),
        sliceEdges: z.array(z.int()),
        transformedFares: z.array(z.array(z.number().nullable())),
      }),
    )
    .optional()
    .describe("A class is open while its transformed fare exceeds the sum of its legs' bid prices."),
  revenue: z
    .object({ mean: z.number(), low: z.number().nullable(), high: z.number().nullable() })
    .optional()
    .describe('Of the simulated departures, with the 95% interval of their mean.'),
});

/**
 * Bid prices for each leg of a network, and bounds on its revenue.
 *
 * @example
 * const { legs, upperBound }: NetworkAnswer = await optimize('hub', { control: 'decomposition' });
 */
export type NetworkAnswer = z.output<typeof networkAnswerSchema>;

/** Refuses a network's options where there is none. */
export function refuseNetworkOptions(options: NetworkOptions): void {
  const given = Object.keys(NETWORK_OPTIONS).find(
    (name) => options[name as keyof NetworkOptions] !== undefined,
  );
  if (given) throw optionError(given, `is for a network; give one with ${optionName('network')}`);
}

async function openProblem(given: GivenDocument, bare: boolean, context: Context): Promise<NetworkProblem> {
  if ('contents' in given && isTopaloglu(given.contents))
    return problemOfPeriods(parseTopaloglu(given.contents, given.source));
  const network = resolveNetwork(await openNetwork(given));
  for (const notice of networkNotices(network)) context.notify(notice);
  const estimated = bare ? 0 : network.markets.filter(({ market }) => market.recorded).length;
  const cost = { seconds: estimated * SAFE_PLAN_SECONDS, bytes: network.markets.length * MARKET_BYTES };
  checkCost(cost, context.budget, 'optimize', 'network');
  if (estimated > 0)
    context.notify(
      `The safe plan stands in for the demand of ${counted(estimated, 'estimated market')}, also in the bounds. With ${optionName('bare')} the estimates count as certain.`,
    );
  return problemOfNetwork(network, context.backend, { bare, progress: context.progress });
}

function costOf({ spec, plans }: NetworkProblem, runs: number, resolves: number): Cost {
  const customers = plans.map(({ marginalDemand }) => marginalDemand.reduce((all, added) => all + added));
  const legs = legsCost(spec, customers);
  const slices = sum(spec.trips.map(({ sliceEdges }) => sliceEdges.length));
  const run = 1e-6 * sum(customers) + 1e-7 * slices + 2e-8 * spec.stageEdges[0] * spec.legs.length;
  const again = ROUNDS.again * legs.seconds + 1e-3 + 1e-4 * plans.length;
  const answer = 60 * spec.stageEdges.length * sum(spec.legs.map(({ limit }) => limit));
  return {
    seconds: (BOUND_ROUNDS + ROUNDS.cold) * legs.seconds + runs * (run + resolves * again),
    bytes: (resolves > 0 ? 3 : 2) * legs.bytes + HIGHS_BYTES + answer + 100 * runs,
  };
}

export async function runNetwork(
  given: GivenDocument,
  options: NetworkOptions & { bare?: boolean },
  context: Context,
): Promise<NetworkAnswer> {
  const { control = DEFAULT_NETWORK_CONTROL, simulate: runs = 0, resolves = 0, seed = 1 } = options;
  if (resolves > 0 && runs === 0)
    throw optionError('resolves', `changes no opening bid price, so it needs ${optionName('simulate')}`);
  const problem = await openProblem(given, options.bare ?? false, context);
  const cost = costOf(problem, runs, resolves);
  checkCost(cost, context.budget, 'optimize', runs > 0 ? 'simulate' : 'network');
  if (cost.bytes > LIMITS.simulationBytes) throw optionError('network', tooLarge('its plan', cost.bytes));
  const { simulated, legs, ...plan } = await optimizeNetwork(
    problem,
    { control, runs, resolves, seed },
    context.backend,
    context.progress,
  );
  if (!simulated) return { control, ...plan, legs };
  return {
    control,
    ...plan,
    legs: legs.map((leg, index) => ({
      ...leg,
      loadFactor: simulated.loadFactors[index],
      ...(leg.overbookingBidPrices && { deniedBoardings: simulated.deniedBoardings[index] }),
    })),
    revenue: meanInterval(Array.from(simulated.revenues)),
  };
}
