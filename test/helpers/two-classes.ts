/*
 * The exact dynamic program for a flight of two classes whose bookings fall away at different rates. Its state is the
 * bookings on hand of each class, and it pays refunds as they fall due. It shares nothing with the kernels' program.
 */
import { createBidPriceControl, flightsSpec } from '../../engine/control/control.js';
import { describeDemand } from '../../engine/model/demand/demand.js';
import type { Market } from '../../engine/model/market-fields.js';
import { withWorkspace } from '../../kernels/backend.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';

/** Periods for each sale or cancellation that can be expected. */
const PERIODS_PER_EVENT = 20;

/** The number of classes on sale, by slice, day and bookings on hand. */
type Rule = (slice: number, day: number, onHand: number) => number;

/** For 0 to `most` trials, the chance of each number of successes. */
function binomials(most: number, chance: number): number[][] {
  const rows = [[1]];
  for (let trials = 1; trials <= most; trials++) {
    const last = rows[trials - 1];
    rows.push([...last, 0].map((failed, at) => failed * (1 - chance) + (last[at - 1] ?? 0) * chance));
  }
  return rows;
}

/** [dear bookings][cheap bookings], with a spare row and column. */
function valuesAtDeparture({ capacity, classes, cancellation, deniedBoardingCost }: Market, limit: number) {
  const { noShow, refund } = cancellation!;
  const shows = noShow.map((chance) => binomials(limit, 1 - chance));
  const refunds = classes.map(({ fare }, at) => fare * refund[at] * noShow[at]);
  const values = Array.from({ length: limit + 2 }, () => new Float64Array(limit + 2));
  for (let dear = 0; dear <= limit; dear++) {
    for (let cheap = 0; dear + cheap <= limit; cheap++) {
      let denied = 0;
      for (const [a, ofA] of shows[0][dear].entries())
        for (const [b, ofB] of shows[1][cheap].entries()) denied += ofA * ofB * Math.max(0, a + b - capacity);
      values[dear][cheap] = -deniedBoardingCost! * denied - dear * refunds[0] - cheap * refunds[1];
    }
  }
  return values;
}

/** What is expected within one short period. */
interface Period {
  /** Bookings of the dear class when it is alone on sale, and of each class when both are. */
  dearAlone: number;
  dear: number;
  cheap: number;
  /** The chance that a booking is cancelled. */
  dearHazard: number;
  cheapHazard: number;
}

/** `offers` is the number of classes on sale by bookings on hand, or null for the best. */
function stepBack(
  market: Market,
  period: Period,
  offers: number[] | null,
  later: Float64Array[],
  now: Float64Array[],
) {
  const limit = later.length - 2;
  const [dearFare, cheapFare] = market.classes.map(({ fare }) => fare);
  const [dearRefund, cheapRefund] = market.cancellation!.refund;
  for (let dear = 0; dear <= limit; dear++) {
    const [fewer, same, more] = [later[Math.max(0, dear - 1)], later[dear], later[dear + 1]];
    for (let cheap = 0; dear + cheap <= limit; cheap++) {
      const value = same[cheap];
      const ofDear = dearFare + more[cheap] - value;
      const one = period.dearAlone * ofDear;
      const two = period.dear * ofDear + period.cheap * (cheapFare + same[cheap + 1] - value);
      const offer = dear + cheap === limit ? 0 : offers ? offers[dear + cheap] : -1;
      const sold = offer < 0 ? Math.max(0, one, two) : offer === 2 ? two : offer * one;
      now[dear][cheap] =
        value +
        sold +
        dear * period.dearHazard * (fewer[cheap] - dearRefund * dearFare - value) +
        cheap * period.cheapHazard * (same[Math.max(0, cheap - 1)] - cheapRefund * cheapFare - value);
    }
  }
}

/** The expected revenue of selling by `rule`, or without one in the best way. */
function exactValue(market: Market, limit: number, rule?: Rule): number {
  const { sliceEdges, cancellation } = market;
  const { model, state } = describeDemand(market);
  const [dearAlone, both] = [0, 1].map((cheapOpen) => {
    const bookings = new Float64Array(2 * model.slices);
    const open = bookings.map((_, cell) => (cell % 2 ? cheapOpen : 1));
    const lowest = bookings.map((_, cell) => Number(cell % 2 === cheapOpen));
    model.expect(state, { open, lowest }, bookings);
    return bookings;
  });
  let later = valuesAtDeparture(market, limit);
  let now = later.map((row) => row.slice());
  for (let slice = model.slices - 1; slice >= 0; slice--) {
    const days = sliceEdges[slice] - sliceEdges[slice + 1];
    const [dearHazard, cheapHazard] = cancellation!.rate[slice].map((rate) => -Math.log(1 - rate));
    const events = both[2 * slice] + both[2 * slice + 1] + limit * Math.max(dearHazard, cheapHazard);
    const periods = Math.ceil((PERIODS_PER_EVENT * events) / days);
    const share = 1 / (days * periods);
    const period = {
      dearAlone: share * dearAlone[2 * slice],
      dear: share * both[2 * slice],
      cheap: share * both[2 * slice + 1],
      dearHazard: share * dearHazard,
      cheapHazard: share * cheapHazard,
    };
    for (let day = sliceEdges[slice + 1]; day < sliceEdges[slice]; day++) {
      const offers = rule ? Array.from({ length: limit }, (_, onHand) => rule(slice, day, onHand)) : null;
      for (let step = 0; step < periods; step++) {
        stepBack(market, period, offers, later, now);
        [now, later] = [later, now];
      }
    }
  }
  return later[0][0];
}

/** What the best way of selling earns, what the bid prices of the mean rates earn, and what their program promises. */
export async function compareWithExact(
  market: Market,
): Promise<{ best: number; earned: number; promised: number }> {
  const demand = describeDemand(market);
  const control = createBidPriceControl(demand);
  control.optimize(demand.state);
  const { marginalFares, limit = market.capacity } = control.plan;
  const { expectedRevenue, daily } = await withWorkspace(createWasmBackend(), async (workspace) =>
    (await workspace.createFlights(flightsSpec(market, 1))).solve(control.plan, { daily: true }),
  );
  const rule: Rule = (slice, day, onHand) => {
    const price = daily![(day + 1) * limit - 1 - onHand];
    return Number(marginalFares[2 * slice] > price) + Number(marginalFares[2 * slice + 1] > price);
  };
  return {
    best: exactValue(market, limit),
    earned: exactValue(market, limit, rule),
    promised: expectedRevenue,
  };
}

/** Of the dear class and the cheap one. */
export interface TwoRates {
  rate: [number, number];
  noShow: [number, number];
  refund: [number, number];
}

/** 30 seats, sold over three slices. The dear class books late, and `level` scales all demand. */
export function twoClassMarket({ rate, noShow, refund }: TwoRates, level = 1): Market {
  const scaled = (values: number[]): number[] => values.map((value) => value * level);
  const still = { independent: [0, 0, 0].map(() => [0, 0]), volume: [0, 0, 0], elasticity: [0, 0, 0] };
  return {
    name: 'two classes',
    capacity: 30,
    classes: [
      { name: 'Y', fare: 250 },
      { name: 'Q', fare: 110 },
    ],
    sliceEdges: [120, 60, 20, 0],
    referenceFare: 110,
    demand: {
      independent: [scaled([3, 10]), scaled([5, 6]), scaled([8, 2])],
      volume: scaled([10, 8, 6]),
      elasticity: [2.4, 1.8, 1],
    },
    driftSd: still,
    cancellation: { rate: [rate, rate, rate], noShow, refund },
    deniedBoardingCost: 400,
  };
}
