import { MONDAY, morningExport } from '../../helpers/morning.js';
import { MARKUP } from '../contract/subject.js';

/** Three routes, from 2026-01-01 to 2026-03-31. */
export const airlineExport = (day = MONDAY, extraRows: string[] = []) =>
  morningExport(day, { north: 20, small: 8, [MARKUP]: 12 }, extraRows);

/** With the date of arrival in three columns. */
export function hotelExport() {
  const [, ...rows] = morningExport(MONDAY, { inn: 8 }).trim().split('\n');
  const stays = rows.map((row, at) => {
    const [, arrival, booked, , rate] = row.split(',');
    return [...arrival.split('-'), booked, 1 + (at % 2), rate].join(';');
  });
  return ['arrival_year;arrival_month;arrival_day;booked;nights;rate', ...stays, ''].join('\n');
}
