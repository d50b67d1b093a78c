// Sells down to the cheapest class whose demand until departure fits into the seats left, but
// never below the class that would earn most on an empty flight.
export default {
  ignoresBonus: true,

  create({ market: { classes, capacity }, model }) {
    const cells = model.slices * model.classes;
    const offers = { demand: new Float64Array(cells), revenue: new Float64Array(cells) };
    const plan = {
      marginalFares: Float64Array.from({ length: cells }, (_, cell) => classes[cell % model.classes].fare),
      marginalDemand: new Float64Array(cells),
      bidPrices: new Float64Array(model.slices * capacity),
    };

    // Called before each departure, with the estimator's demand.
    function optimize(state) {
      model.offers(state, offers);
      const toCome = classes.map(() => 0);
      for (let slice = model.slices - 1; slice >= 0; slice--) {
        const first = slice * model.classes;
        const revenues = offers.revenue.subarray(first, first + model.classes);
        const best = revenues.indexOf(Math.max(...revenues));
        for (let at = 0; at < model.classes; at++) toCome[at] += offers.demand[first + Math.min(at, best)];
        for (let seats = 1; seats <= capacity; seats++) {
          let cheapest = best;
          while (cheapest > 0 && toCome[cheapest] > seats) cheapest--;
          // A class is open while its marginal fare exceeds the bid price.
          const next = classes[cheapest + 1]?.fare ?? 0;
          plan.bidPrices[slice * capacity + seats - 1] = (classes[cheapest].fare + next) / 2;
        }
      }
    }

    return { plan, optimize };
  },
};
