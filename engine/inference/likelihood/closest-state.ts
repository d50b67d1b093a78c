import type { DemandModel } from '../../model/demand/demand-model.js';
import { createObservation, deriveLowest } from '../../model/observation.js';
import { createLikelihood } from './any-model-likelihood.js';
import { ModeFinder } from './newton.js';

/** The prior's standard deviation, in multiples of the guess or of 1. It only settles what the offers leave open. */
const PRIOR_WIDTH = 10;

/**
 * The state of `model` that best explains the bookings that `source` expects under each of the nested offers: what
 * maximum likelihood would settle on if it saw every offer equally often.
 */
export function closestState(
  source: { model: DemandModel; state: Float64Array },
  model: DemandModel,
  guess: Float64Array,
): Float64Array {
  const { slices, classes } = model;
  const departures = Array.from({ length: classes }, (_, cheapest) => {
    const departure = createObservation(slices * classes);
    for (let first = 0; first < slices * classes; first += classes)
      departure.open.fill(1, first, first + cheapest + 1);
    deriveLowest(departure, classes);
    source.model.expect(source.state, departure, departure.bookings);
    return departure;
  });
  const likelihood = createLikelihood(model, classes);
  likelihood.observe(departures);
  const state = guess.slice();
  const sd = guess.map((value) => PRIOR_WIDTH * Math.max(1, value));
  new ModeFinder(likelihood, model.size).maximize(
    state,
    sd.map((value) => value * value),
  );
  return state;
}
