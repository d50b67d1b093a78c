/*
 * The controls of markets that share legs. Each date is one network: its trips are the markets' departures of that
 * date, and a leg's bookings on hand are those of all its trips.
 */
import { type Backend, withWorkspace } from '../../../kernels/backend.js';
import { strideOf } from '../../../kernels/legs.js';
import { DEFAULT_NETWORK_CONTROL } from '../../control/network/names.js';
import { NetworkControl } from '../../control/network/network-control.js';
import { fallingDays, networkSpec } from '../../control/network/network-spec.js';
import { dayLabel } from '../../files/dates.js';
import type { Network } from '../../model/network.js';
import { sum } from '../../support/sum.js';
import type { Progress } from '../estimate/stages.js';
import type { DepartureControls, LegControl } from '../forecast/answer.js';
import { controlsOf, type ControlSettings } from './booking-limits.js';
import type { DeparturePlan } from './departure-plans.js';

/** A market's departure, on the legs that it takes. */
export interface TripOnSale {
  departure: DeparturePlan;
  /** Places in the network's list of legs. */
  legs: readonly number[];
  /** Whether the history or an override gives this departure's seats. Those of a trip of one leg are that leg's. */
  ownSeats: boolean;
  settings: ControlSettings;
}

export interface NetworkControls {
  legs: LegControl[];
  trips: Map<DeparturePlan, DepartureControls>;
}

/** The legs that the trips of one date take, with that date's seats. */
function networkOn(all: Network['legs'], trips: readonly TripOnSale[]): Network {
  const used = [...new Set(trips.flatMap(({ legs }) => legs))].sort((a, b) => a - b);
  const places = new Map(used.map((leg, place) => [leg, place]));
  const seats = new Map(
    trips
      .filter(({ legs, ownSeats }) => ownSeats && legs.length === 1)
      .map(({ legs, departure }) => [legs[0], departure.market.capacity]),
  );
  const legs = used.map((leg) => ({ ...all[leg], capacity: seats.get(leg) ?? all[leg].capacity }));
  const markets = trips.map(({ departure: { market }, legs: taken }) => ({
    market,
    legs: taken.map((leg) => places.get(leg)!),
    family: market.name,
  }));
  return { name: 'network', legs, markets };
}

async function controlDate(
  network: Network,
  trips: readonly TripOnSale[],
  backend: Backend,
  out: NetworkControls,
): Promise<void> {
  const [{ departure: first, settings }] = trips;
  const whole = networkSpec(network);
  const daysLeft = Math.min(first.daysLeft, whole.stageEdges[0]);
  const spec = { ...whole, stageEdges: fallingDays([...whole.stageEdges, daysLeft]) };
  const onHand = network.legs.map(() => 0);
  const held = trips.map(({ departure }) => Math.max(0, Math.round(departure.onHand)));
  for (const [trip, { legs }] of network.markets.entries()) for (const leg of legs) onHand[leg] += held[trip];
  await withWorkspace(backend, async (workspace) => {
    const plans = trips.map(({ departure }) => departure.plan);
    const control = await NetworkControl.create(spec, plans, { control: DEFAULT_NETWORK_CONTROL }, workspace);
    const places = Int32Array.from(control.legs, ({ limit }, leg) => limit - onHand[leg]);
    await control.optimize({
      stage: spec.stageEdges.indexOf(daysLeft),
      places: places.map((left) => Math.max(0, left)),
    });
    const priceOf = (leg: number, lead: number, left: number): number =>
      Math.max(0, control.bidPrices[leg][lead * strideOf(control.legs[leg]) + left - 1]);
    for (const [leg, { name, capacity }] of network.legs.entries()) {
      const bidPrice = places[leg] > 0 ? priceOf(leg, daysLeft - 1, places[leg]) : null;
      const date = dayLabel(first.day, settings.dated);
      out.legs.push({ leg: name, date, capacity, onHand: onHand[leg], bidPrice });
    }
    for (const [trip, { departure, settings: own }] of trips.entries()) {
      const { legs } = network.markets[trip];
      const length = Math.max(0, held[trip] + Math.min(...legs.map((leg) => places[leg])));
      // By the trip's own bookings on hand, while those of the other trips stay as they are.
      const pricesOn = (lead: number): number[] =>
        Array.from(
          { length },
          (_, booked) =>
            sum(legs.map((leg) => priceOf(leg, lead, places[leg] + held[trip] - booked))) /
            (departure.plan.attrition?.fareWeights[lead] ?? 1),
        );
      const capacity = Math.min(...legs.map((leg) => network.legs[leg].capacity));
      out.trips.set(departure, { ...controlsOf(departure, pricesOn, own), capacity });
    }
  });
}

export async function controlNetwork(
  legs: Network['legs'],
  trips: readonly TripOnSale[],
  backend: Backend,
  progress?: Progress,
): Promise<NetworkControls> {
  const byDay = new Map<number, TripOnSale[]>();
  for (const trip of trips.toSorted((a, b) => a.departure.day - b.departure.day)) {
    const { day } = trip.departure;
    (byDay.get(day) ?? byDay.set(day, []).get(day)!).push(trip);
  }
  const controls: NetworkControls = { legs: [], trips: new Map() };
  for (const [done, ofDay] of [...byDay.values()].entries()) {
    await controlDate(networkOn(legs, ofDay), ofDay, backend, controls);
    await progress?.(done + 1, byDay.size);
  }
  return controls;
}
