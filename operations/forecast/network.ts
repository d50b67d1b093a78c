import { z } from 'zod';
import type { ControlSettings } from '../../engine/analysis/controls/booking-limits.js';
import { controlNetwork } from '../../engine/analysis/controls/network-controls.js';
import type { LegControl } from '../../engine/analysis/forecast/answer.js';
import {
  type ControlledMarket,
  type PlannedMarket,
  withControls,
} from '../../engine/analysis/forecast/forecast.js';
import { parseDocument } from '../../engine/files/document.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { counted, nameKey } from '../../engine/support/text.js';
import { type NetworkFile, resolveNetwork } from '../../experiments/networks.js';
import { openNetwork } from '../network/input.js';
import type { Context } from '../support/context.js';
import type { GivenDocument, GivenMarkets } from '../support/inputs.js';

const tripsSchema = z.looseObject({
  markets: z
    .array(z.looseObject({ name: z.coerce.string().optional(), market: z.unknown().optional() }))
    .max(LIMITS.networkMarkets),
});

/**
 * A network whose trips go by the names of the history's markets, and take their demand from `markets`. So a file of
 * legs and trips need not be written anew after each fit.
 * @param held The names of the markets that can be forecast. Trips of other names are left out.
 */
export async function networkOfMarkets(
  given: GivenDocument,
  markets: GivenMarkets,
  held: readonly string[],
  { notify }: Context,
): Promise<NetworkFile> {
  if ('name' in given) return openNetwork(given);
  const value = 'value' in given ? given.value : await parseDocument(given.contents, given.source);
  const { data } = tripsSchema.safeParse(value);
  if (!data) return openNetwork({ value, source: given.source });
  const keys = new Set(held.map(nameKey));
  const [trips, lacking] = [[] as unknown[], [] as string[]];
  for (const trip of data.markets) {
    const name = trip.name ?? String((Object(trip.market) as { name?: string }).name ?? trip.market);
    if (keys.has(nameKey(name)))
      trips.push({ ...trip, name, market: await markets.find(name), volume: undefined });
    else lacking.push(name);
  }
  if (trips.length === 0) throw new InputError('names no market that the history holds', given.source);
  if (lacking.length > 0) notify(lackingNotice(lacking));
  return openNetwork({ value: { ...data, markets: trips }, source: given.source });
}

const lackingNotice = (names: readonly string[]): string =>
  `Warning: there is no forecast for ${counted(names.length, 'market')} of the network, such as ${names[0]}. The bid prices take no account of their bookings.`;

export interface PlannedTrip {
  /** The market's name in the network. */
  name: string;
  planned: PlannedMarket;
  /** The days whose seats the history or an override gives. */
  ownSeats: ReadonlySet<number>;
  settings: ControlSettings;
}

/** The bid prices of every leg and date, and from them each market's controls. */
export async function controlTrips(
  file: NetworkFile,
  markets: readonly PlannedTrip[],
  context: Context,
): Promise<{ legs: LegControl[]; markets: ControlledMarket[] }> {
  const network = resolveNetwork(file);
  const legsOf = new Map(network.markets.map(({ market, legs }) => [nameKey(market.name), legs]));
  const held = new Set(markets.map(({ name }) => nameKey(name)));
  const lacking = network.markets.map(({ market }) => market.name).filter((name) => !held.has(nameKey(name)));
  if (lacking.length > 0) context.notify(lackingNotice(lacking));
  const trips = markets.flatMap(({ name, planned, ownSeats, settings }) =>
    planned.departures.map(({ plan }) => ({
      departure: plan,
      legs: legsOf.get(nameKey(name))!,
      ownSeats: ownSeats.has(plan.day),
      settings,
    })),
  );
  const controls = await controlNetwork(network.legs, trips, context.backend, context.progress);
  return {
    legs: controls.legs,
    markets: markets.map(({ planned }) =>
      withControls(
        planned,
        planned.departures.map(({ plan }) => controls.trips.get(plan)!),
      ),
    ),
  };
}
