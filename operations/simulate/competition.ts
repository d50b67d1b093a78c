import { simulateAirline } from '../../engine/analysis/competition/simulate-airline.js';
import { parseDocument } from '../../engine/files/document.js';
import type { History } from '../../engine/files/history/history.js';
import { isPassengerSim } from '../../engine/files/passengersim/fields.js';
import { type Competition, pathMarket } from '../../engine/model/competition/competition.js';
import type { Market } from '../../engine/model/market-fields.js';
import { type EstimatorChoice, estimatorSchemaOf } from '../../engine/parts/choice.js';
import type { Parts } from '../../engine/parts/parts.js';
import { withSystemNames } from '../../engine/parts/systems.js';
import { DEFAULT_WARM_UP } from '../../engine/simulation/competition/warm-up.js';
import { InputError, optionError } from '../../engine/support/input-error.js';
import { fieldName, parseWith, unknownName } from '../../engine/support/parse.js';
import { isRecord } from '../../engine/support/record.js';
import { sum } from '../../engine/support/sum.js';
import { nameKey } from '../../engine/support/text.js';
import { competitorIssues } from '../../experiments/competition/checks.js';
import {
  BUILT_IN_COMPETITIONS,
  parseCompetition,
  resolveCompetition,
} from '../../experiments/competition/competitions.js';
import { airlineAsNetwork, competitionCost } from '../../experiments/competition/cost.js';
import type { Context } from '../support/context.js';
import type { GivenDocument } from '../support/inputs.js';
import { readEstimator } from '../support/options.js';
import { checkRecording } from './cost.js';

export const COMPETITION = {
  kind: 'document',
  optional: true,
  description: "In place of a market: a competition's file, or a built-in competition's name.",
} as const;

type GivenEstimator = Parameters<typeof readEstimator>[0];

interface Options {
  estimator: GivenEstimator;
  rivals?: GivenEstimator;
  airline?: string;
  warmUp?: number;
  departures: number;
  seed: number;
  availability: 'interpolated' | 'exact';
  include: readonly string[];
}

/** A caller's argument as a competition, if it is one. `contents` is the same argument, where it is a file's. */
export async function competitionDocument(
  given: unknown,
  contents?: Uint8Array,
): Promise<GivenDocument | undefined> {
  const source = 'competition';
  if (typeof given === 'string' && BUILT_IN_COMPETITIONS.includes(nameKey(given))) return { name: given };
  // What cannot be parsed is left to the reader of networks, which has a second format.
  const value = contents ? await parseDocument(contents, source).catch(() => undefined) : given;
  return isPassengerSim(value) || (isRecord(value) && 'airlines' in value) ? { value, source } : undefined;
}

async function openCompetition(given: GivenDocument): Promise<Competition> {
  if ('name' in given) return resolveCompetition(given.name).competition;
  const document = 'value' in given ? given.value : await parseDocument(given.contents, given.source);
  return resolveCompetition(parseCompetition(document, given.source)).competition;
}

async function chooseCompetitor(
  given: GivenEstimator,
  source: string,
  parts: Parts,
): Promise<EstimatorChoice> {
  const choice = parseWith(estimatorSchemaOf(withSystemNames(parts)), await readEstimator(given), source);
  const [issue] = competitorIssues(choice, parts);
  if (issue) throw new InputError([{ field: fieldName(issue.path), message: issue.message }], source);
  return choice;
}

function placeOfAirline({ airlines }: Competition, name = airlines[0].name): number {
  const names = airlines.map((airline) => airline.name);
  const place = names.map(nameKey).indexOf(nameKey(name));
  if (place < 0) throw optionError('airline', unknownName('airline', name, names));
  return place;
}

export interface RecordedAirline {
  name: string;
  figures: { revenue: number; rivalRevenue?: number; loadFactor: number };
  /** One for each of its paths. */
  markets: Market[];
  histories: History[];
}

/** One closed loop of a competition, as one of its airlines saw it. */
export async function recordAirline(
  given: GivenDocument,
  options: Options,
  context: Context,
): Promise<RecordedAirline> {
  const { parts } = context;
  const { departures, warmUp = DEFAULT_WARM_UP } = options;
  const competition = await openCompetition(given);
  const place = placeOfAirline(competition, options.airline);
  const airline = competition.airlines[place];
  const own = await chooseCompetitor(options.estimator, 'estimator', parts);
  const rival = options.rivals === undefined ? own : await chooseCompetitor(options.rivals, 'rivals', parts);
  const pairing = competition.airlines.map((_, at) => (at === place ? own : rival));
  checkRecording(
    {
      name: competition.name,
      hasLegs: true,
      loop: competitionCost({ departures, warmUp }, competition, pairing, parts),
    },
    airlineAsNetwork(competition, airline).markets.map(({ market }) => market),
    departures,
    options.include.includes('bookings'),
    context,
  );

  const settings = { ...options, warmUp, pairing, airline: place };
  const { histories, airlines } = await simulateAirline(competition, settings, context.backend, context);
  const others = airlines.filter((_, at) => at !== place).map(({ revenue }) => revenue);
  const { revenue, loadFactor } = airlines[place];
  return {
    name: `${airline.name} in ${competition.name}`,
    figures: { revenue, ...(others.length > 0 && { rivalRevenue: sum(others) / others.length }), loadFactor },
    markets: airline.paths.map((path) => pathMarket(competition, airline, path)),
    histories,
  };
}
