/* The controls that the route is sold under before fareloop takes over, and against which fareloop is measured. */
import { DENIED_BOARDING_FARES, type Limits } from './selling.js';
import {
  type Flight,
  HORIZON,
  isoDate,
  partySize,
  type Route,
  type Segment,
  total,
  willing,
} from './world.js';

const NESTED_SHARES = [1.05, 0.95, 0.8, 0.5];
/** The days before departure at which each class closes, under advance purchase. */
const ADVANCE_PURCHASE = [0, 0, 7, 28];
/** A step of the dynamic program expects no more than this many passengers. */
const STEP_PASSENGERS = 0.5;

/** The share of a segment that books more than `lead` days ahead. */
function bookedBefore({ lead: { shape, mean } }: Segment, lead: number): number {
  const scaled = (lead * shape) / mean;
  let [term, terms] = [1, 1];
  for (let count = 1; count < shape; count++) terms += term *= scaled / count;
  return terms * Math.exp(-scaled);
}

/** [segment][lowest open class]: the passengers who turn up and their fares, for each party that comes. */
const responsesOf = ({ segments, fares }: Route) =>
  segments.map((segment) => {
    const size = partySize(segment) * (1 - segment.cancels) * (1 - segment.staysAway);
    const [top, others] = [segment.insists * willing(segment, fares[0]), 1 - segment.insists];
    return fares.map((fare) => ({
      passengers: size * (top + others * willing(segment, fare)),
      revenue: size * (top * fares[0] + others * willing(segment, fare) * fare),
    }));
  });

/** [lead]: the share of a usual flight's bookings on hand that will turn up. */
function showRates({ segments }: Route): number[] {
  return Array.from({ length: HORIZON }, (_, lead) => {
    let [held, shown] = [1e-12, 1e-12];
    for (const segment of segments) {
      for (let booked = lead; booked < HORIZON; booked++) {
        const made = segment.share * (bookedBefore(segment, booked) - bookedBefore(segment, booked + 1));
        held += made * (1 - segment.cancels * (1 - (lead + 0.5) / (booked + 0.5)));
        shown += made * (1 - segment.cancels) * (1 - segment.staysAway);
      }
    }
    return shown / held;
  });
}

/** By expected passengers: minus the cost of denied boardings. Those who stay away do so in parties. */
function valuesAtDeparture(seats: number, places: number, showRate: number, cost: number): Float64Array {
  const scale = Math.sqrt(2 * seats * (1 - showRate)) / 1.7;
  return new Float64Array(places + 1).map(
    (_, passengers) => -cost * scale * Math.log(1 + Math.exp((passengers - seats) / scale)),
  );
}

/** A dynamic program over the passengers who will turn up, which knows the true customers and so many `parties` of each segment. */
function bidPriceControl(route: Route, partiesOf: (flight: Flight) => number[]): Limits {
  const { fares, segments } = route;
  const [responses, shows] = [responsesOf(route), showRates(route)];
  const arrivals = segments.map((segment) =>
    shows.map((_, lead) => bookedBefore(segment, lead) - bookedBefore(segment, lead + 1)),
  );
  function solve(flight: Flight): number[][] {
    const places = Math.ceil(1.1 * flight.seats);
    const value = valuesAtDeparture(flight.seats, places, shows[0], DENIED_BOARDING_FARES * fares[0]);
    return shows.map((showRate, lead) => {
      const coming = partiesOf(flight).map((parties, index) => parties * arrivals[index][lead]);
      const [passengers, revenue] = (['passengers', 'revenue'] as const).map((kind) =>
        fares.map((_, offer) =>
          total(coming.map((parties, index) => parties * responses[index][offer][kind])),
        ),
      );
      const steps = Math.ceil(passengers.at(-1)! / STEP_PASSENGERS);
      const limits = fares.map(() => 0);
      for (let step = 1; step <= steps; step++) {
        for (let sold = 0; sold < places; sold++) {
          const bidPrice = value[sold] - value[sold + 1];
          let [best, gain] = [-1, 0];
          for (let offer = 0; offer < fares.length; offer++) {
            const margin = revenue[offer] - bidPrice * passengers[offer];
            if (margin <= gain) continue;
            best = offer;
            gain = margin;
          }
          value[sold] += gain / steps;
          if (step === steps && best >= 0) limits.fill(Math.round((sold + 1) / showRate), 0, best + 1);
        }
      }
      return limits;
    });
  }
  const solved = new Map<Flight, number[][]>();
  return (flight, lead) => (solved.get(flight) ?? solved.set(flight, solve(flight)).get(flight)!)[lead];
}

/** As a hotel does: for each month, the one fare that earns most from its expected demand, until the flight is full. */
function seasonalPrices(route: Route): Limits {
  const responses = responsesOf(route);
  const earned = Array.from({ length: 13 }, () => route.fares.map(() => 0));
  const monthOf = ({ day }: Flight): number => Number(isoDate(day).slice(5, 7));
  for (const flight of route.flights) {
    for (const offer of route.fares.keys()) {
      const [passengers, revenue] = (['passengers', 'revenue'] as const).map((kind) =>
        total(flight.expected.map((parties, index) => parties * responses[index][offer][kind])),
      );
      earned[monthOf(flight)][offer] += revenue * Math.min(1, flight.seats / passengers);
    }
  }
  const lowest = earned.map((revenues) => revenues.indexOf(Math.max(...revenues)));
  const open = new Map(route.flights.map((flight) => [flight, lowest[monthOf(flight)]]));
  return (flight) =>
    route.fares.map((_, index) => (index <= open.get(flight)! ? NESTED_SHARES[0] * flight.seats : 0));
}

export const OWN_CONTROLS = {
  limits: (): Limits => (flight) => NESTED_SHARES.map((share) => share * flight.seats),
  ladder: (): Limits => (flight, lead) =>
    NESTED_SHARES.map((share, index) => (lead >= ADVANCE_PURCHASE[index] ? share * flight.seats : 0)),
  open: (): Limits => (flight) => NESTED_SHARES.map(() => flight.seats),
  'bid-prices': (route: Route): Limits => bidPriceControl(route, ({ expected }) => expected),
  seasonal: seasonalPrices,
};
export type OwnControl = keyof typeof OWN_CONTROLS;

/** Bid prices that know each date's true demand, with its luck: more than any forecast can. */
export const clairvoyant = (route: Route): Limits => bidPriceControl(route, ({ actual }) => actual);
