import { z } from 'zod';
import type { FieldIssue } from '../support/field-issue.js';
import { LIMITS } from '../support/limits.js';
import { fieldName, nameSchema, unknownName } from '../support/parse.js';
import { nameKey } from '../support/text.js';
import { marketIssues } from './market-checks.js';
import type { Market } from './market-fields.js';
import { scaleMarket } from './market.js';

/** In YAML a flight number is a number. */
const label = z.union([z.int().transform(String), nameSchema]);

const legSchema = z.strictObject({
  name: label,
  capacity: z.int().min(1).max(LIMITS.seats),
  /** In place of the highest of its markets'. */
  deniedBoardingCost: z.number().min(0).max(1e12).optional(),
});

/** Each field of a network on its own. `market` is the schema of a market or of what stands for one. */
export const networkFieldsOf = <Entry extends z.ZodType>(market: Entry) =>
  z.strictObject({
    name: nameSchema.default('network'),
    legs: z.array(legSchema).min(1).max(LIMITS.legs),
    markets: z
      .array(
        z.strictObject({
          market,
          legs: z.array(label).min(1).max(LIMITS.legsOfTrip),
          name: label.optional(),
          volume: z.number().positive().max(1000).optional(),
        }),
      )
      .min(1)
      .max(LIMITS.networkMarkets),
  });

/** A network as its file has it. */
export interface NetworkOf<Entry> {
  name: string;
  legs: z.output<typeof legSchema>[];
  markets: { market: Entry; legs: string[]; name?: string; volume?: number }[];
}

export interface NetworkMarket {
  /** At its volume, under its name in the network, and with the seats of its smallest leg. */
  readonly market: Market;
  /** Places in the network's list of legs. */
  readonly legs: readonly number[];
  /** The name of the market that it was made from. */
  readonly family: string;
}

/** Legs, and markets that each sell a trip over some of them. */
export interface Network {
  readonly name: string;
  readonly legs: NetworkOf<Market>['legs'];
  readonly markets: readonly NetworkMarket[];
}

/** Past this many, a message no longer lists the legs that there are. */
const LISTED_LEGS = 30;
/** Finding the nearest name takes time, so the checks stop at this many faults. */
const MOST_ISSUES = 20;

function* repeatedNames(entries: readonly { name?: string }[], field: string): Generator<FieldIssue> {
  const seen = new Set<string>();
  for (const [index, { name }] of entries.entries()) {
    if (name === undefined) continue;
    if (seen.has(nameKey(name)))
      yield { path: [field, index, 'name'], message: `"${name}" stands twice; give each its own name` };
    seen.add(nameKey(name));
  }
}

function* tripIssues({ legs, markets }: NetworkOf<Market>): Generator<FieldIssue> {
  const names = legs.map(({ name }) => name);
  const known = new Set(names.map(nameKey));
  for (const [index, { legs: taken }] of markets.entries()) {
    const keys = taken.map(nameKey);
    for (const [at, name] of taken.entries()) {
      const path = ['markets', index, 'legs', at];
      if (!known.has(keys[at])) {
        const message = unknownName('leg', name, names);
        yield {
          path,
          message: names.length > LISTED_LEGS ? message.slice(0, message.indexOf('"? Known:') + 2) : message,
        };
      } else if (keys.indexOf(keys[at]) < at)
        yield { path, message: `the leg "${name}" stands twice in this trip` };
    }
  }
}

function* allIssues(network: NetworkOf<Market>): Generator<FieldIssue> {
  yield* repeatedNames(network.legs, 'legs');
  yield* repeatedNames(network.markets, 'markets');
  yield* tripIssues(network);
  const days = network.markets.reduce((most, { market }) => Math.max(most, market.sliceEdges[0]), 0);
  const seats = network.legs.reduce((sum, { capacity }) => sum + capacity, 0);
  if (seats * days > LIMITS.bidPrices)
    yield {
      path: ['legs'],
      message: `${seats} seats over ${days} days make ${seats * days} bid prices; the limit is ${LIMITS.bidPrices}`,
    };
  for (const [index, { market, volume = 1 }] of network.markets.entries()) {
    for (const { path, message } of volume > 1 ? marketIssues(scaleMarket(market, volume)) : [])
      yield { path: ['markets', index, 'volume'], message: `at this volume, ${fieldName(path)} ${message}` };
  }
}

/** What is wrong between the fields of a network whose fields are each valid. */
export function networkIssues(network: NetworkOf<Market>): FieldIssue[] {
  const issues: FieldIssue[] = [];
  for (const issue of allIssues(network)) if (issues.push(issue) === MOST_ISSUES) break;
  return issues;
}

/** A market without a `name` keeps its own. Where several would share one, they go by their legs. */
function marketNames({ markets }: NetworkOf<Market>): string[] {
  const counts = new Map<string, number>();
  for (const { name, market } of markets)
    counts.set(nameKey(name ?? market.name), 1 + (counts.get(nameKey(name ?? market.name)) ?? 0));
  const taken = new Set(counts.keys());
  return markets.map(({ name, market, legs }, index) => {
    if (name !== undefined || counts.get(nameKey(market.name)) === 1) return name ?? market.name;
    let chosen = legs.join('+').slice(0, LIMITS.nameLength / 2);
    while (taken.has(nameKey(chosen))) chosen += ` ${index + 1}`;
    taken.add(nameKey(chosen));
    return chosen;
  });
}

/** The network that a checked file describes. */
export function linkNetwork(file: NetworkOf<Market>): Network {
  const places = new Map(file.legs.map(({ name }, leg) => [nameKey(name), leg]));
  const names = marketNames(file);
  const markets = file.markets.map(({ market, legs: taken, volume }, index): NetworkMarket => {
    const legs = taken.map((name) => places.get(nameKey(name))!);
    const capacity = Math.min(...legs.map((leg) => file.legs[leg].capacity));
    const scaled = volume === undefined ? market : scaleMarket(market, volume);
    return { market: { ...scaled, name: names[index], capacity }, legs, family: market.name };
  });
  return { name: file.name, legs: file.legs, markets };
}

/** A flight is the network of one leg and one market. */
export const isFlight = ({ legs, markets }: Network): boolean => legs.length === 1 && markets.length === 1;
