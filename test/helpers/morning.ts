import { Random, randomKey } from '../../kernels/random.js';

const FARES = { Y: 200, M: 130, Q: 80 };
const date = (day: number) => new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10);

/** The days of two exports, and a departure that is on sale in both. */
export const [MONDAY, TUESDAY, LATER] = [60, 61, 75].map(date);

/** Daily flights that sell evenly over 30 days, by route with their mean bookings. A later export holds all of an earlier one. */
export function morningExport(day: string, routes: Record<string, number>, extraRows: string[] = []) {
  const rows = Object.entries(routes).flatMap(([route, mean]) => {
    const random = new Random(randomKey(route));
    return Array.from({ length: 90 * mean }, () => {
      const departure = Math.floor(90 * random.uniform());
      const [name, fare] = Object.entries(FARES)[Math.floor(3 * random.uniform())];
      return [route, date(departure), date(departure - Math.floor(30 * random.uniform())), name, fare];
    });
  });
  const known = rows.filter(([, , booked]) => booked <= day).map((row) => row.join());
  return ['route,flight_date,booked,class,fare', ...known, ...extraRows, ''].join('\n');
}

/** A group of so many on the route `north`, booked on Tuesday. */
export const group = (size: number) => Array(size).fill(`north,${LATER},${TUESDAY},Q,80`);

export const COLUMNS = {
  departure: 'flight_date',
  booked: 'booked',
  class: 'class',
  price: 'fare',
  marketColumn: 'route',
  edges: [30, 14, 7, 0],
};
