import { Random, randomKey } from '../../kernels/random.js';
import { importBookings } from '../../operations/library/import.js';
import { csvOf, poisson } from './histories.js';
import { imported } from './imports.js';

/** Day 0 is Monday, 6 January 2025. */
export const date = (day: number) => new Date(Date.UTC(2025, 0, 6 + day)).toISOString().slice(0, 10);

export const times = <Value>(length: number, valueOf: (index: number) => Value) =>
  Array.from({ length }, (_, index) => valueOf(index));

export const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

const random = new Random(randomKey('made-up exports'));
const below = (end: number) => Math.floor(end * random.uniform());

/** Ten bookings on each of 40 departures that have all flown. One of each was sold on the day. */
export const BOOKINGS = times(400, (index) => {
  const day = Math.floor(index / 10);
  return {
    id: `B${String(index).padStart(5, '0')}`,
    day,
    sold: day - (index % 10 === 9 ? 0 : Math.floor(15 * random.exponential())),
    price: [80, 120, 190][below(3)],
    nights: 1 + below(5),
    party: [1, 1, 1, 2, 2, 3][below(6)],
  };
});

export type Booking = (typeof BOOKINGS)[number];

export const HEADER = ['travel_date', 'booking_date', 'price'];
export const COLUMNS = { departure: 'travel_date', booked: 'booking_date', price: 'price' };
export const cells = ({ day, sold, price }: Booking) => [date(day), date(sold), price];

/** The sales of 40 departures on each of the 29 days up to them, which grow by `growth` a day. */
export function dailySales(first: number, growth: number) {
  const draws = new Random(randomKey('daily sales', first));
  return times(40, () => {
    const level = 0.8 + 0.4 * draws.uniform();
    return times(29, (step) => poisson(level * first * growth ** step, draws));
  });
}

export const runningTotals = (sales: number[][]) =>
  sales.map((curve) => curve.map((_, step) => total(curve.slice(0, step + 1))));

/** Imports a file with the options that its preview proposes. What was on sale is a matter of its own. */
export async function asProposed(file: unknown[][] | string | Uint8Array) {
  const contents = Array.isArray(file) ? csvOf(file) : file;
  const { preview, notices, warnings } = await importBookings(contents, { preview: true });
  const proposed = { ...preview.proposed, availability: undefined };
  return {
    ...(await imported(contents, proposed)),
    proposed,
    foreseen: notices.join('\n'),
    previewWarnings: warnings,
  };
}
