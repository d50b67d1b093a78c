import { createOffers, type DemandModel } from '../model/demand/demand-model.js';
import type { Demand } from '../model/demand/demand.js';
import { dispersionAt } from '../model/departure-effects.js';
import { type Control, type ControlDefinition, createBidPriceControl } from './control.js';
import { protectionLevels } from './protection-levels.js';

/** Each class at its own fare, with the demand that opening it adds: as if nobody bought down. */
function createOwnFares({ market, model }: Demand): Control {
  const offers = createOffers(model);
  const { demand } = offers;
  const marginalFares = demand.map((_, cell) => market.classes[cell % model.classes].fare);
  const marginalDemand = new Float64Array(demand.length);
  return {
    plan: { marginalFares, marginalDemand, bidPrices: null },
    optimize(state) {
      model.offers(state, offers);
      for (let cell = 0; cell < demand.length; cell++)
        marginalDemand[cell] = Math.max(0, demand[cell] - (cell % model.classes > 0 ? demand[cell - 1] : 0));
    },
  };
}

/** Nested booking limits on the fares of `inner`: a class is open while the seats left exceed its protection level. */
function withBookingLimits({ market, model }: Demand, inner: Control): Control {
  const { capacity } = market;
  const { slices, classes } = model;
  const { marginalFares: fares, marginalDemand } = inner.plan;
  const levels = new Float64Array(slices * classes);
  const variances = new Float64Array(slices * classes);
  const bidPrices = new Float64Array(slices * capacity);
  return {
    plan: { ...inner.plan, bidPrices },
    optimize(state, bonus) {
      inner.optimize(state, bonus);
      for (let cell = 0; cell < variances.length; cell++)
        variances[cell] = marginalDemand[cell] * dispersionAt(market, marginalDemand[cell]);
      protectionLevels(inner.plan, variances, classes, levels);
      for (let slice = 0; slice < slices; slice++) {
        const first = slice * classes;
        for (let seats = 1, closed = first; seats <= capacity; seats++) {
          while (closed < first + classes && levels[closed] < seats) closed++;
          // Any price between two fares sells the same. Halfway keeps interpolated availability unbiased.
          const dearer = fares[Math.max(first, closed - 1)];
          const cheaper = closed < first + classes ? fares[closed] : 0;
          bidPrices[slice * capacity + seats - 1] = (dearer + cheaper) / 2;
        }
      }
    },
  };
}

const secondsPerDeparture = ({ slices, classes }: DemandModel): number => 1e-9 * (slices * classes) ** 2;

export const emsrB: ControlDefinition = {
  ignoresBonus: true,
  create: (demand) => withBookingLimits(demand, createOwnFares(demand)),
  secondsPerDeparture,
};

/** EMSRb-MR of Fiig et al. (2010). */
export const emsrBTransformed: ControlDefinition = {
  create: (demand) => withBookingLimits(demand, createBidPriceControl(demand)),
  secondsPerDeparture,
};
