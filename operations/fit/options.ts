import { z } from 'zod';
import { CLOSURE_KINDS } from '../../engine/analysis/fit/fit.js';
import { type DateOrder, dayLabel } from '../../engine/files/dates.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import type { Market } from '../../engine/model/market-fields.js';
import { dayOfDeparture } from '../../engine/model/special-dates.js';
import { optionError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { oneOf } from '../../engine/support/parse.js';
import { givenDeparture, readDeparture } from '../support/departure-option.js';
import { option } from '../support/options.js';

const fare = z.number().positive().max(1e12);

const faresSchema = z.union([z.string(), z.record(z.string(), fare)]).transform((given, context) => {
  if (typeof given !== 'string')
    return Object.entries(given).map(([name, amount]) => ({ name, fare: amount }));
  const pairs = given.split(',').map((pair) => {
    const at = pair.lastIndexOf('=');
    return { name: pair.slice(0, at), fare: at < 0 ? NaN : Number(pair.slice(at + 1)) };
  });
  if (!pairs.every((pair) => fare.safeParse(pair.fare).success))
    context.addIssue('must be classes with their fares above 0, such as Y=270,B=233');
  return pairs;
});

/** What a history cannot say of its market. */
export const FIT_OPTIONS = {
  capacity: option(
    z.int().min(1).max(LIMITS.seats).optional(),
    'the seats (default: the most bookings of any departure)',
    { value: 'n' },
  ),
  fares: option(faresSchema.optional(), "the fares in force, in place of the history's latest: Y=270,B=233", {
    value: 'list',
  }),
  referenceFare: option(
    fare.optional(),
    'the fare at which volumes hold (default: the one nearest to the mean paid)',
    { value: 'fare' },
  ),
  closures: option(
    oneOf('kind of closures', CLOSURE_KINDS).optional(),
    'what closed the classes (default: bid prices, unless the history shows otherwise)',
    { value: 'kind' },
  ),
  specialDates: option(
    z.array(givenDeparture).max(LIMITS.departures).optional(),
    'departures that teach nothing about ordinary ones: 2026-04-03,2026-12-24..2026-12-26',
    { value: 'dates' },
  ),
};

/** The option `specialDates` as a market holds it, with its ranges spelled out. */
export function readSpecialDates(
  file: HistoryFile,
  { specialDates, dates }: { specialDates?: (string | number)[]; dates?: DateOrder },
): Market['specialDates'] {
  if (!specialDates) return undefined;
  const { dated } = file.days;
  const days = new Set<number>();
  for (const given of specialDates) {
    const ends = String(given)
      .split('..')
      .map((end) => readDeparture(end, 'specialDates', dates));
    if (ends.some((end) => (typeof end === 'string') !== dated))
      throw optionError(
        'specialDates',
        `"${given}" must be ${dated ? 'a date' : 'a number'}, as the history's departures are`,
      );
    const [first, last = first] = ends.map(dayOfDeparture);
    if (ends.length > 2 || last < first || last - first > 366)
      throw optionError(
        'specialDates',
        `"${given}" must run from one departure to a later one, within a year`,
      );
    for (let day = first; day <= last; day++) days.add(day);
    if (days.size > LIMITS.departures)
      throw optionError('specialDates', `names more departures than the limit of ${LIMITS.departures}`);
  }
  return [...days].sort((a, b) => a - b).map((day) => (dated ? dayLabel(day, true) : day + 1));
}
