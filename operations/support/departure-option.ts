import { z } from 'zod';
import { type DateOrder, isoDate, parseDate } from '../../engine/files/dates.js';
import { optionError } from '../../engine/support/input-error.js';

/** A departure as a user names it: by a date, or by its number in a numbered history. */
export const givenDeparture = z.union([z.string().trim().max(200), z.int()]);

/** The ISO date or the number that was given for `option`. A date may be spelled as in a table. */
export function readDeparture(given: string | number, option: string, order?: DateOrder): string | number {
  const text = String(given).trim();
  const [day, other] = [parseDate(text, order ?? 'day-first'), parseDate(text, order ?? 'month-first')];
  const days = [...new Set([day, other].filter(Number.isFinite))].map(isoDate);
  if (days.length === 1) return days[0];
  if (days.length > 1) throw optionError(option, `"${text}" is ambiguous: write ${days.join(' or ')}`);
  if (/^-?\d{1,7}$/.test(text)) return Number(text);
  throw optionError(option, `"${text}" is not a date such as 2026-12-24, nor the number of a departure`);
}
