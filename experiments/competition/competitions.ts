import { z } from 'zod';
import { fromPassengerSim } from '../../engine/files/passengersim/convert.js';
import { isPassengerSim } from '../../engine/files/passengersim/fields.js';
import { competitionIssues } from '../../engine/model/competition/checks.js';
import { type Competition, linkCompetition, pathMarket } from '../../engine/model/competition/competition.js';
import { competitionFields, type CompetitionFile } from '../../engine/model/competition/fields.js';
import type { Market } from '../../engine/model/market-fields.js';
import { InputError } from '../../engine/support/input-error.js';
import { oneOf, parseWith, unknownName } from '../../engine/support/parse.js';
import { nameKey } from '../../engine/support/text.js';
import { alone, threeMarkets } from './three-markets.js';

const competitions = new Map(
  [
    threeMarkets('three-markets', { restrictions: true, advancePurchase: true }),
    threeMarkets('three-markets-unrestricted', { restrictions: false, advancePurchase: false }),
    alone(threeMarkets('three-markets-alone', { restrictions: false, advancePurchase: false })),
  ].map((input) => [input.name!, input]),
);

export const BUILT_IN_COMPETITIONS: readonly string[] = [...competitions.keys()];

const competitionSchema = competitionFields.check(({ value, issues }) => {
  if (issues.length > 0) return;
  for (const issue of competitionIssues(value)) issues.push({ code: 'custom', input: value, ...issue });
});

function inOwnFormat(given: unknown, context: z.core.$RefinementCtx): unknown {
  try {
    return isPassengerSim(given) ? fromPassengerSim(given) : given;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { field, message } of error.issues)
      context.issues.push({ code: 'custom', input: given, path: field ? [field] : [], message });
    return z.NEVER;
  }
}

/** A built-in competition's name, or a competition in our format or in PassengerSim's. */
export const competitionEntrySchema = z.preprocess(
  inOwnFormat,
  z.union([oneOf('competition', BUILT_IN_COMPETITIONS), competitionSchema]),
);

/** Validates a competition in either format. `source` names its file in the message of an InputError. */
export const parseCompetition = (input: unknown, source?: string): CompetitionFile =>
  parseWith(z.preprocess(inOwnFormat, competitionSchema), input, source);

/** A competition, with its first path as the market that stands for it in a plan. */
interface Resolved {
  name: string;
  market: Market;
  competition: Competition;
}

const resolved = new WeakMap<object, Resolved>();

/** What a checked file, or a built-in name, stands for. */
export function resolveCompetition(entry: string | CompetitionFile): Resolved {
  const given = typeof entry === 'string' ? competitions.get(nameKey(entry)) : entry;
  if (!given) throw new InputError(unknownName('competition', String(entry), BUILT_IN_COMPETITIONS));
  if (!resolved.has(given)) {
    const competition = linkCompetition(typeof entry === 'string' ? parseCompetition(given) : entry);
    const [first] = competition.airlines;
    const market = pathMarket(competition, first, first.paths[0]);
    resolved.set(given, { name: competition.name, market, competition });
  }
  return resolved.get(given)!;
}
