/* Rows that are dated after their departure: walk-ins that were keyed in later, or columns that mean something else. */
import { columnOption } from '../../files/bookings/columns-error.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import type { Bookings } from './bookings.js';
import type { Advice, PerRow } from './rows.js';
import type { Suspicion } from './suspicion.js';

export const LATE = 'booked after the departure';
/** A walk-in is in the system within so many days. */
const KEYED_IN_WITHIN = 7;

function adviceFor({ options: { departure, booked } }: Bookings): Advice {
  if (booked === undefined)
    return { cause: `Does ${optionName('lead')} name the days from sale to departure?` };
  return {
    cause: `The two dates seem to be swapped: use ${columnOption('departure', booked)} ${columnOption('booked', departure!)}.`,
    remedy: { departure: booked, booked: departure },
  };
}

/** Leaves the late rows out, or with `keepLate` moves them to day 0. A ticket is often refunded after its flight. */
export function settleLateRows(bookings: Bookings): { bookings: Bookings; suspicions: Suspicion[] } {
  const { rows, options, lead, price, seats } = bookings;
  const isLate: PerRow<boolean> = (entry) => lead(entry) < 0 && !(price(entry) < 0 || seats(entry) < 0);
  const late = rows.count(isLate);
  if (late === 0) return { bookings, suspicions: [] };
  const early = rows.count((entry) => lead(entry) > 0);
  const soon = rows.count((entry) => isLate(entry) && lead(entry) >= -KEYED_IN_WITHIN);
  const swapped = 2 * late > rows.entries.length && late > 4 * early;
  if (options.keepLate && !(swapped && soon < late)) {
    const first = rows.table.row(rows.entries.find(isLate)!);
    rows.notices.push(
      `Counted ${counted(late, 'row')} on the day of departure, though dated after it (first in row ${first}).`,
    );
    return { bookings: { ...bookings, lead: (entry) => (isLate(entry) ? 0 : lead(entry)) }, suspicions: [] };
  }
  const share = late / rows.entries.length;
  rows.leaveOutFaulty(LATE, isLate, swapped ? adviceFor(bookings) : {});
  if (options.cumulative !== undefined || swapped) return { bookings, suspicions: [] };
  const found = `${counted(late, 'row')} ${late === 1 ? 'is' : 'are'} dated after the departure`;
  if (soon >= 0.8 * late) {
    const reason = `${found} by a few days at most, as walk-ins are that were keyed in later.`;
    const notice = `${reason} To count them on the day of departure, add ${optionName('keepLate', 'true')}.`;
    return { bookings, suspicions: [{ notice, reason, remedy: { keepLate: true } }] };
  }
  const notice = `Warning: ${found} (${Math.round(100 * share)}%), so demand looks too low. Check that the date is that of the sale, and not of a payment or a change.`;
  return { bookings, suspicions: share > 0.02 && late > 2 ? [{ notice }] : [] };
}
