import type { Observation } from '../../../kernels/observation.js';
import type { HybridModel } from '../../model/demand/hybrid.js';
import { shifted } from '../../model/fare-effect.js';
import { type Availability, deriveLowest } from '../../model/observation.js';
import { fitDemand } from './demand.js';
import type { Feedback } from './feedback.js';
import { adjusted, type MeanDemand, scaled } from './mean-demand.js';
import { hypot } from './squares.js';

/** The other prior takes at least this share of each cell's bookings for independent demand. */
const LOYAL_SHARE = 1 / 3;

/** The departure with each open share moved towards the usual one, as far as its slice is unreliable. */
function towardsUsual(
  { bookings, open }: Observation,
  index: number,
  { usual, unreliable, bidPrices, beforeBooking }: Feedback,
  classes: number,
): Observation {
  function moved(from: Float64Array): Availability {
    const shares = from.map(
      (share, cell) => share + unreliable[Math.floor(cell / classes)] * (usual[index][cell] - open[cell]),
    );
    const availability = { open: shares, lowest: shares.slice() };
    deriveLowest(availability, classes);
    // The bookings of a class that was recorded as closed are not known.
    for (let cell = 0; cell < open.length; cell++)
      if (open[cell] <= 0) availability.open[cell] = availability.lowest[cell] = 0;
    return availability;
  }
  return {
    bookings,
    ...moved(open),
    beforeBooking: bidPrices ? moved(beforeBooking[index].open) : undefined,
  };
}

/**
 * A filter's variance holds the noise of the bookings, and not the error of what the fit assumed. This fits again
 * with each assumption changed, and adds up in squares how far each parameter moves.
 */
export function fitSystematicSd(
  model: HybridModel,
  departures: readonly Observation[],
  mean: MeanDemand,
): Float64Array {
  const { fit, days, feedback, fareShifts } = mean;
  const start = fit.state;
  const others = [fitDemand(model, adjusted(departures, mean), { loyalShare: LOYAL_SHARE, start })];
  if (feedback) {
    const doubted = departures.map((departure, index) =>
      shifted(
        scaled(towardsUsual(departure, index, feedback, model.classes), days.factors[index]),
        fareShifts[index],
      ),
    );
    others.push(fitDemand(model, doubted, { start }));
    if (feedback.bidPrices)
      others.push(fitDemand(model, adjusted(departures, { days, fareShifts }), { start }));
  }
  return fit.state.map((value, index) => hypot(...others.map(({ state }) => state[index] - value)));
}
