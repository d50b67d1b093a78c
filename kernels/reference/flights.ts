import type { Attrition, FlightsSpec, Plan, TrueOffers } from '../flights.js';

/** Periods to a day for each sale or cancellation that it expects, so that two rarely share a period. */
const PERIODS_PER_EVENT = 400;

/** What one customer is expected to add over a whole slice, at this count of places and this value of the last. */
type Gain = (slice: number, day: number, places: number, placeValue: number) => number;

/** By places left: minus the expected cost of denied boardings. */
function valuesAtDeparture(
  { capacity, overbooking }: FlightsSpec,
  limit: number,
  attrition?: Attrition,
): number[] {
  const cost = attrition ? overbooking!.deniedBoardingCost : 0;
  const noShow = attrition?.noShow ?? 0;
  const values: number[] = [];
  for (let onHand = 0, shows = [1]; onHand <= limit; onHand++) {
    values[limit - onHand] =
      -cost * shows.reduce((sum, chance, count) => sum + chance * Math.max(0, count - capacity), 0);
    shows = [...shows, 0].map(
      (chance, count, fewer) => chance * noShow + (fewer[count - 1] ?? 0) * (1 - noShow),
    );
  }
  return values;
}

/** The share of all customers who have 0, 1, 2, … others ahead in their group. Logarithmic sizes give negative binomial counts. */
function sharesByRank(dispersion: number, ranks: number): number[] {
  if (dispersion <= 1) return [1];
  const ratio = 1 - 1 / dispersion;
  const shares = [Math.log(dispersion) / (dispersion - 1)];
  for (let size = 1; size < ranks; size++)
    shares[size] = shares[size - 1] - ratio ** size / size / (dispersion - 1);
  return shares;
}

/** The value of every count of places at each day's opening, [day][places], by the textbook's short periods. */
function backwards(
  spec: FlightsSpec,
  limit: number,
  { attrition, dispersion }: Plan | TrueOffers,
  sliceDemand: (slice: number) => number,
  gain: Gain,
): number[][] {
  const { sliceEdges } = spec;
  const values: number[][] = [];
  const value = valuesAtDeparture(spec, limit, attrition);
  const gains = new Float64Array(limit + 1);
  for (let slice = sliceEdges.length - 2; slice >= 0; slice--) {
    const days = sliceEdges[slice] - sliceEdges[slice + 1];
    const hazard = attrition?.hazards[slice] ?? 0;
    const shares = sharesByRank(dispersion?.[slice] ?? 1, limit);
    const periods = Math.ceil((PERIODS_PER_EVENT * (sliceDemand(slice) + hazard * limit)) / days);
    for (let day = sliceEdges[slice + 1]; day < sliceEdges[slice]; day++) {
      for (let period = 0; period < periods; period++) {
        for (let places = 1; places <= limit; places++)
          gains[places] = gain(slice, day, places, value[places] - value[places - 1]);
        for (let places = 0; places <= limit; places++) {
          let change = places < limit ? hazard * (limit - places) * (value[places + 1] - value[places]) : 0;
          for (let rank = 0; rank < Math.min(places, shares.length); rank++)
            change += shares[rank] * gains[places - rank];
          value[places] += change / (days * periods);
        }
      }
      values[day] = [...value];
    }
  }
  return values;
}

const ofSlice = (values: Float64Array, { fares }: FlightsSpec, slice: number): Float64Array =>
  values.subarray(slice * fares.length, (slice + 1) * fares.length);

const fareWeight = ({ attrition }: Plan | TrueOffers, day: number): number =>
  attrition?.fareWeights[day] ?? 1;

/** [day][places left − 1]: the plan's own bid prices, or the dynamic program's. */
export function referenceBidPrices(spec: FlightsSpec, plan: Plan): number[][] {
  const { sliceEdges, fares } = spec;
  const { marginalFares, marginalDemand, bidPrices, limit = spec.capacity } = plan;
  if (bidPrices) {
    return Array.from({ length: sliceEdges[0] }, (_, day) => {
      const slice = sliceEdges.findLastIndex((edge) => edge > day);
      return [...bidPrices.subarray(slice * limit, (slice + 1) * limit)];
    });
  }
  const values = backwards(
    spec,
    limit,
    plan,
    (slice) => ofSlice(marginalDemand, spec, slice).reduce((sum, demand) => sum + demand),
    (slice, day, _places, placeValue) => {
      let gain = 0;
      for (let cell = slice * fares.length; cell < (slice + 1) * fares.length; cell++)
        gain += marginalDemand[cell] * Math.max(0, marginalFares[cell] * fareWeight(plan, day) - placeValue);
      return gain;
    },
  );
  return values.map((value, day) =>
    value.slice(1).map((withPlace, places) => (withPlace - value[places]) / fareWeight(plan, day)),
  );
}

/** What the plan earns in expectation under these bid prices, when demand is `trueOffers`. */
export function referenceExpectedRevenue(
  spec: FlightsSpec,
  plan: Plan,
  bidPrices: number[][],
  trueOffers: TrueOffers,
): number {
  const classes = spec.fares.length;
  const limit = plan.limit ?? spec.capacity;
  const values = backwards(
    spec,
    limit,
    trueOffers,
    (slice) => Math.max(...ofSlice(trueOffers.demand, spec, slice)),
    (slice, day, places, placeValue) => {
      let cell = (slice + 1) * classes - 1;
      while (cell >= slice * classes && plan.marginalFares[cell] <= bidPrices[day][places - 1]) cell--;
      if (cell < slice * classes) return 0;
      return trueOffers.revenue[cell] * fareWeight(trueOffers, day) - trueOffers.demand[cell] * placeValue;
    },
  );
  return values[spec.sliceEdges[0] - 1][limit];
}
