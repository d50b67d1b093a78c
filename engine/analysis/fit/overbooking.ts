import type { Departure, MarketLayout } from '../../files/history/history.js';
import type { Cancellation, Market } from '../../model/market-fields.js';
import { optionName } from '../../support/option-name.js';
import { fitCancellation } from '../estimate/cancellation-rates.js';

type Terms = Pick<Market, 'specialDates' | 'deniedBoardingCost'> & { refund?: number };

/** The rates of a history that records cancellations, with the terms that no history shows. */
export function fitOverbooking(
  departures: readonly Departure[],
  layout: MarketLayout,
  { specialDates, refund, deniedBoardingCost }: Terms,
): { cancellation?: Cancellation; caveats: string[] } {
  const rates = fitCancellation(departures, { ...layout, specialDates });
  if (!rates) {
    const unused = refund !== undefined || deniedBoardingCost !== undefined;
    return {
      caveats: unused
        ? ['The history records no cancellations or no-shows, so the market does not overbook.']
        : [],
    };
  }
  const caveats = [
    refund === undefined &&
      `A history does not show refunds: a booking that is cancelled or stays away is taken to get its whole fare back. Give the real share with ${optionName('refund')}.`,
    deniedBoardingCost === undefined &&
      `A history does not show what a passenger beyond the seats costs: plans take twice the top fare. Give the real cost with ${optionName('deniedBoardingCost')}.`,
  ].filter((caveat) => caveat !== false);
  return { cancellation: { ...rates, refund: layout.classes.map(() => refund ?? 1) }, caveats };
}
