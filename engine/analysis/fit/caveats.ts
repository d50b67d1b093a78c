import type { Departure } from '../../files/history/history.js';
import type { Market } from '../../model/market-fields.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { MeasuredFit } from './demand.js';
import type { Feedback } from './feedback.js';

/** With fewer departures, drift rests more on its prior than on the history. */
const ENOUGH_DEPARTURES = 30;
const ANCHOR_DAYS = [360, 60, 0];
const LEAST_CREDIBLE_ELASTICITY = 0.1;
/** Exact availability passes this in a few histories of a hundred. */
const MOST_UNRELIABLE = 0.25;

/** What the history could not identify, and what the market holds in its place. */
export function* caveats(
  market: Market,
  { exposure, sensitive, errors, vagueSd }: MeasuredFit,
  departures: readonly Departure[],
  feedback?: Feedback,
): Generator<string> {
  const classes = market.classes.length;
  const reached = classes * (departures[0].endedSlices ?? market.sliceEdges.length - 1);
  const neverOpen = exposure.total.open.subarray(0, reached).filter((open) => open === 0).length;
  if (neverOpen > 0)
    yield `Independent demand cannot be identified in ${counted(neverOpen, 'cell')} never seen on sale: it is taken as 0 there, and as very uncertain.`;
  if (departures.length < ENOUGH_DEPARTURES)
    yield `Drift can hardly be identified from ${counted(departures.length, 'departure')}: it stays near a usual 4% a departure. Fit again when there are more.`;
  if (!sensitive) {
    yield (
      'Price-sensitive and independent demand cannot be told apart, because no closures changed the cheapest class on sale. ' +
      'All demand is written as independent: the volumes are 0, the elasticities are placeholders without effect, ' +
      'and bid prices will ignore buy-down.'
    );
    return;
  }
  const unvaried = market.sliceEdges
    .slice(0, -1)
    .filter((_, slice) => !exposure.contrasted.slice(slice * classes, (slice + 1) * classes).includes(true));
  if (unvaried.length > 0) {
    yield (
      `Price-sensitive and independent demand cannot be told apart in the slices opening ${unvaried.join(', ')} days before departure, ` +
      'where the cheapest class hardly changed. Their split follows the independent demand of other cells, and is very uncertain.'
    );
  }
  const doubtful = market.sliceEdges.filter(
    (_, slice) => (feedback?.unreliable[slice] ?? 0) > MOST_UNRELIABLE,
  );
  if (doubtful.length > 0) {
    yield (
      `The bookings do not bear out the open shares in the slices opening ${doubtful.join(', ')} days before departure, ` +
      'as when availability is interpolated over long slices. The intervals are wider for it; exact times or shorter slices would narrow them.'
    );
  }
  const flat = ANCHOR_DAYS.filter(
    (_, anchor) => market.demand.elasticity[anchor] < LEAST_CREDIBLE_ELASTICITY,
  );
  if (flat.length > 0) {
    yield (
      `The elasticity at ${flat.join(', ')} days comes out near 0, and is likely too low: ` +
      'where cheap classes close whenever demand is high, dear fares seem to sell as well as cheap ones.'
    );
  }
  const vague = ANCHOR_DAYS.filter((_, anchor) => errors.at(anchor - 3)! > vagueSd.at(anchor - 3)! / 3);
  if (vague.length > 0)
    yield `The elasticity at ${vague.join(', ')} days cannot be identified from these closures: it leans on a usual value of 1.5.`;
}

export const assumedControl = ({ bidPrices }: Feedback): string =>
  bidPrices
    ? `Closures are taken to come from bid prices. If a closed class stayed closed for the rest of its slice, give ${optionName('closures', 'booking-limits')}, or the volumes come out too low.`
    : `Closures look like those of booking limits. If a closed class could reopen within its slice, give ${optionName('closures', 'bid-prices')}, or the volumes come out too high.`;

export const NOT_CONVERGED = {
  demand:
    'Warning: the fit of demand did not converge, so the split between price-sensitive and independent demand is unsure. Fewer classes or longer slices usually settle it.',
  drift:
    'Warning: the fit of drift and dispersion did not converge. The market has the best values that were found.',
};
