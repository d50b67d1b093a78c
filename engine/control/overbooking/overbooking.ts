/*
 * The dynamic program counts the bookings on hand, and does not know their classes. This gives it what it needs: each
 * offer's revenue net of the refunds to come; the rates at which a booking falls away, as their means over the mix of
 * classes that is expected on hand; and each offer's demand in bookings of that mean kind. That is exact where all
 * classes have the same rates and refunds.
 */
import type { Attrition, Offers } from '../../../kernels/flights.js';
import { exp } from '../../../kernels/portable-math.js';
import { hazardOf, keptShare } from '../../model/cancellation.js';
import { createOffers } from '../../model/demand/demand-model.js';
import type { Demand } from '../../model/demand/demand.js';
import type { Cancellation } from '../../model/market-fields.js';
import { ClassMix } from './class-mix.js';
import { bookingLimit } from './limits.js';

/** Every cell counts for this many bookings in a mean, so that one exists where nothing is expected to sell. */
const LEAST_BOOKINGS = 1e-9;
/** Chances to turn up count as equal below this. */
const LEAST_CHANCE = 1e-3;

export class Overbooking {
  readonly limit: number;
  readonly attrition: Attrition;
  private readonly mix: ClassMix;
  private readonly seated: Offers;
  /**
   * Each [slice][class]. `kept` is the chance that a booking on hand lasts the slice. Of a booking made in the slice,
   * `within` is the chance to last to its end, `shows` that to turn up, and `netFare` its fare less expected refunds.
   */
  private readonly cells: Record<
    'one' | 'hazard' | 'kept' | 'within' | 'fare' | 'netFare' | 'shows',
    Float64Array
  >;
  private readonly noShow: Float64Array;
  private readonly refund: Float64Array;
  private readonly onHand: Float64Array;

  constructor(private readonly demand: Pick<Demand, 'market' | 'model'>) {
    const { market, model } = demand;
    const perCell = (): Float64Array => new Float64Array(model.slices * model.classes);
    this.limit = bookingLimit(market);
    this.attrition = {
      hazards: new Float64Array(model.slices),
      noShow: 0,
      fareWeights: new Float64Array(market.sliceEdges[0]),
    };
    this.mix = new ClassMix(model);
    this.seated = createOffers(model);
    const fare = perCell().map((_, cell) => market.classes[cell % model.classes].fare);
    this.cells = {
      one: perCell().fill(1),
      hazard: perCell(),
      kept: perCell(),
      within: perCell(),
      fare,
      netFare: perCell(),
      shows: perCell(),
    };
    this.noShow = new Float64Array(model.classes);
    this.refund = new Float64Array(model.classes);
    this.onHand = new Float64Array(model.classes);
    if (!market.cancellation) throw new Error(`The market ${market.name} has no cancellations`);
    this.believe(market.cancellation);
  }

  /** Plans by these rates from now on, in place of the market's. */
  believe({ rate, noShow, refund }: Cancellation): void {
    const { slices, classes } = this.demand.model;
    const { hazard, kept, within, fare, netFare, shows } = this.cells;
    this.noShow.set(noShow);
    this.refund.set(refund);
    for (let fareClass = 0; fareClass < classes; fareClass++) {
      for (let slice = slices - 1, later = 1 - noShow[fareClass]; slice >= 0; slice--) {
        const cell = slice * classes + fareClass;
        hazard[cell] = hazardOf(rate[slice][fareClass]);
        kept[cell] = 1 - rate[slice][fareClass];
        within[cell] = keptShare(hazard[cell]);
        shows[cell] = later * within[cell];
        netFare[cell] = fare[cell] * (1 - refund[fareClass] * (1 - shows[cell]));
        later *= kept[cell];
      }
    }
  }

  /** Puts the offers of `state` in the dynamic program's terms, and sets `attrition` to go with them. */
  apply(state: Float64Array, { demand, revenue }: Offers): void {
    const { mix, seated, cells } = this;
    const { market, model } = this.demand;
    mix.expect(state);
    for (let cell = 0; cell < revenue.length; cell++) {
      const gross = mix.total(cell, cells.fare);
      seated.demand[cell] = mix.total(cell, cells.shows);
      seated.revenue[cell] = mix.total(cell, cells.netFare);
      if (gross > 0) revenue[cell] *= seated.revenue[cell] / gross;
    }
    // The search for the price of a seat ends at ten top fares. Only unrefunded bookings that seldom turn up earn more for a seat.
    mix.plan(seated, market.capacity, 10 * market.classes[0].fare);
    this.meanRates();
    this.countAsMean(demand);
    for (let slice = 0; slice < model.slices; slice++) {
      const mean = this.weighDays(slice);
      for (let cell = slice * model.classes; cell < (slice + 1) * model.classes; cell++)
        revenue[cell] /= mean;
    }
  }

  /** A booking that is less likely to turn up than the mean one takes less of a seat, and is worth accepting for less. */
  private countAsMean(demand: Float64Array): void {
    const { slices, classes } = this.demand.model;
    const { hazards, noShow } = this.attrition;
    for (let slice = slices - 1, later = 1 - noShow; slice >= 0; later *= exp(-hazards[slice--])) {
      const meanShows = Math.max(LEAST_CHANCE, later * keptShare(hazards[slice]));
      for (let cell = slice * classes; cell < (slice + 1) * classes; cell++) {
        const booked = this.mix.total(cell, this.cells.one);
        const shows = booked > 0 ? Math.max(LEAST_CHANCE, this.seated.demand[cell] / booked) : meanShows;
        demand[cell] *= shows / meanShows;
      }
    }
  }

  private meanRates(): void {
    const { slices, classes } = this.demand.model;
    const { hazard, kept, within } = this.cells;
    const { onHand, attrition } = this;
    onHand.fill(0);
    for (let slice = 0; slice < slices; slice++) {
      let exposure = 0;
      let cancelled = 0;
      for (let fareClass = 0, cell = slice * classes; fareClass < classes; fareClass++, cell++) {
        const booked = this.mix.bookings[cell] + LEAST_BOOKINGS;
        // The mean share of the slice that a booking spends on hand: `within` for an old one, and this for a new one.
        const stay = hazard[cell] > 1e-4 ? (1 - within[cell]) / hazard[cell] : 0.5;
        const held = onHand[fareClass] * within[cell] + booked * stay;
        exposure += held;
        cancelled += held * hazard[cell];
        onHand[fareClass] = onHand[fareClass] * kept[cell] + booked * within[cell];
      }
      attrition.hazards[slice] = cancelled / exposure;
    }
    let left = 0;
    let absent = 0;
    for (let fareClass = 0; fareClass < classes; fareClass++) {
      left += onHand[fareClass];
      absent += onHand[fareClass] * this.noShow[fareClass];
    }
    attrition.noShow = absent / left;
  }

  /** Sets the fare weights of a slice's days, and returns their mean. */
  private weighDays(slice: number): number {
    const { market, model } = this.demand;
    const { fare, netFare, shows } = this.cells;
    const { hazards, fareWeights } = this.attrition;
    let net = 0;
    let refundable = 0;
    for (let fareClass = 0, cell = slice * model.classes; fareClass < model.classes; fareClass++, cell++) {
      const booked = this.mix.bookings[cell] + LEAST_BOOKINGS;
      net += booked * netFare[cell];
      refundable += booked * fare[cell] * this.refund[fareClass] * shows[cell];
    }
    // The refundable share of the net fare grows from day to day with the chance to turn up, around a mean of 1.
    const share = net > 0 ? refundable / net : 0;
    const [opening, closing] = [market.sliceEdges[slice], market.sliceEdges[slice + 1]];
    const perDay = hazards[slice] / (opening - closing);
    const decay = exp(-perDay);
    let chance = keptShare(perDay) / keptShare(hazards[slice]);
    for (let day = closing; day < opening; day++, chance *= decay)
      fareWeights[day] = 1 - share + share * chance;
    const first = fareWeights[opening - 1];
    for (let day = closing; day < opening; day++) fareWeights[day] /= first;
    return 1 / first;
  }
}
