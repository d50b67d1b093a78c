import { type Bookings, soldOn } from './bookings.js';
import type { Fates } from './fates.js';
import { DayCounts, YEAR_GAP } from './strays.js';

/** A slip in the month moves a sale by four weeks or more. */
const LATE_GAP = 20;

/** The days that an export covers, as its own rows show them. Strays beyond them do not count. */
export interface Coverage {
  firstSale: number;
  lastSale: number;
  /** The last day with a sale, a cancellation or a change. */
  lastNews: number;
  /** The longest of the latest spells without any news, in days. */
  usualSilence: number;
}

export function coverageOf(bookings: Bookings, { cancelledOn }: Fates): Coverage {
  const { rows, day, days } = bookings;
  const sales = new DayCounts();
  const news = cancelledOn || days.modified ? new DayCounts() : sales;
  for (const entry of rows.entries) {
    const sold = soldOn(bookings, entry);
    sales.add(sold);
    if (news === sales) continue;
    news.add(sold);
    for (const later of [cancelledOn?.[entry], days.modified?.day(entry)])
      if (later !== undefined && later > sold) news.add(Math.min(later, Math.max(sold, day(entry))));
  }
  const lastNews = news.last(LATE_GAP);
  return {
    // The earliest sales are sparse, so only a slip in the year stands out among them.
    firstSale: sales.first(YEAR_GAP),
    lastSale: Math.min(lastNews, sales.last(LATE_GAP)),
    lastNews,
    usualSilence: news.widestGapBefore(lastNews),
  };
}
