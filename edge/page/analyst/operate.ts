import { ask } from '../api.js';
import { type Child, h } from '../dom.js';

export type Parts = Record<string, string | Blob | undefined>;

/** What the page calls the options that it offers. */
export const LABELS: Record<string, string> = {
  departure: 'Departure or arrival date',
  booked: 'Date of booking',
  lead: 'Days booked ahead',
  price: 'Price',
  class: 'Class',
  seats: 'Seats in a row',
  nights: 'Nights',
  status: 'Status',
  cancelledOn: 'Date of cancellation',
  marketColumn: 'Route or property',
  cumulative: 'Running total',
  capacity: 'Capacity',
  deniedBoardingCost: 'Cost of a denied boarding',
  refund: 'Share of a fare that is refunded',
  train: 'Departures before the backtest',
  asOf: 'Day of the export',
  from: 'First day of sale in the export',
  until: 'Last departure to use',
  where: 'Keep only rows with',
  cancelledValues: 'Statuses that mean cancelled',
  noShowValues: 'Statuses that mean a no-show',
  pricePer: 'A price is for one',
  edges: 'Edges of the slices, in days',
  bands: 'Lowest price of each class',
  fares: 'Fares in force',
  specialDates: 'Special dates',
  everyDay: 'Days without bookings count as departures',
  timeZone: 'Time zone',
  dates: 'Order of dates',
  decimal: 'Decimal mark',
};

/** A user's own text stands in double quotes, and is passed over. */
const PART = /"[^"\n]*"|`([a-z][A-Za-z]*)(?:=([^`\n]*))?`/g;

/** A message of the server, with the page's labels in place of the form's parts. */
export const inPageWords = (message: string): string =>
  message.replaceAll(PART, (whole, name?: string, value?: string) =>
    name && LABELS[name] ? `“${LABELS[name]}”${value && value !== 'true' ? ` set to ${value}` : ''}` : whole,
  );

export const noticesOf = (notices: readonly string[] = []): Child[] =>
  notices.map((notice) => h('p', { class: 'notice' }, inPageWords(notice)));

/** Asks the server for an operation. Empty parts are left out. */
export function operate<Answer>(
  path: string,
  parts: Parts,
  signal: AbortSignal,
): Promise<Answer & { notices?: string[] }> {
  const body = new FormData();
  for (const [name, part] of Object.entries(parts)) if (part) body.set(name, part);
  return ask(path, { method: 'POST', body, signal });
}
