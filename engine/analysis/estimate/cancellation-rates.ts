import type { Departure, MarketLayout } from '../../files/history/history.js';
import { CancellationCounts, type CancellationRates } from '../../inference/cancellation-counts.js';
import type { Market } from '../../model/market-fields.js';
import { specialDays } from '../../model/special-dates.js';

/** The rates over all ended cells of a history, or undefined where it has no record of cancellations. */
export function fitCancellation(
  departures: readonly Departure[],
  layout: MarketLayout & Pick<Market, 'specialDates'>,
): CancellationRates | undefined {
  const special = specialDays(layout);
  const counts = new CancellationCounts(layout);
  for (const departure of departures) if (!special.has(departure.day)) counts.add(departure);
  return counts.isEmpty ? undefined : counts.rates();
}
