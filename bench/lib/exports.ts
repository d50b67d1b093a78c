import { isoDate } from '../../engine/files/dates.js';
import { Random, randomKey } from '../../kernels/random.js';

const FIRST_DAY = 10_000;
const BOOKINGS_A_DEPARTURE = 200;

/** An export with a long remark, in which nearly every time of sale differs, as do the prices. */
export function* bookings(departures: number): Generator<string> {
  const random = new Random(randomKey('bookings'));
  const below = (end: number): string => String(Math.floor(end * random.uniform())).padStart(2, '0');
  yield 'locator,flown,sold,paid,remark\n';
  for (let day = FIRST_DAY; day < FIRST_DAY + departures; day++) {
    const rows = Array.from({ length: BOOKINGS_A_DEPARTURE }, () => {
      const sold = `${isoDate(day - Math.floor(40 * random.exponential()))} ${below(24)}:${below(60)}:${below(60)}`;
      return `${below(1e9)},${isoDate(day)},${sold},${(50 + 90 * random.exponential()).toFixed(2)},"window seat, one bag, paid by card"\n`;
    });
    yield rows.join('');
  }
}

/** The running totals of 20 routes, on each of the 100 days up to a departure. */
export function* snapshots(departures: number): Generator<string> {
  const random = new Random(randomKey('snapshots'));
  yield 'route,flown,lead,on_hand\n';
  for (let index = 0; index < departures; index++) {
    const start = `R${index % 20},${isoDate(FIRST_DAY + Math.floor(index / 20))}`;
    let total = 0;
    yield Array.from(
      { length: 100 },
      (_, day) => `${start},${99 - day},${(total += Math.floor(3 * random.uniform()))}\n`,
    ).join('');
  }
}
