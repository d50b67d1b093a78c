import { dayLabel } from '../../files/dates.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { type Bookings, soldOn } from './bookings.js';
import { suspectCapacity } from './capacities.js';
import { coverageOf } from './coverage.js';
import { suspectEnds } from './export-ends.js';
import { type Fates, readFates, settleFates } from './fates.js';
import { withoutFaultySnapshots } from './faulty-snapshots.js';
import { LATE, settleLateRows } from './late-rows.js';
import { bandsOf, FROM_EXPORT } from './options.js';
import { suspectPrices } from './price-checks.js';
import { reverseRefunds } from './refunds.js';
import { checkRepeatedIds } from './repeated-ids.js';
import { suspectRepeatedRuns } from './repeated-runs.js';
import { curvesOf, fromRunningTotals } from './running-totals.js';
import type { Suspicion } from './suspicion.js';
import { unreadColumns } from './unread-columns.js';
import { suspectTotals } from './unseen-totals.js';

export interface Interpreted {
  bookings: Bookings;
  fates: Fates;
  suspicions: Suspicion[];
}

function leaveOutUnwanted({ rows, options, markets, day, lead, price, until = Infinity }: Bookings): void {
  rows.leaveOut(`the departure is after ${options.until}`, (entry) => day(entry) > until);
  const horizon = options.edges?.[0] ?? LIMITS.days;
  const tooEarly = `booked ${horizon} or more days ahead, before the first slice`;
  if (options.edges) rows.leaveOut(tooEarly, (entry) => lead(entry) >= horizon);
  else
    rows.leaveOutFaulty(tooEarly, (entry) => lead(entry) >= horizon, {
      cause: `Does ${optionName(options.lead === undefined ? 'booked' : 'lead')} name the right column?`,
    });
  const lowest = [undefined, ...markets.names].map((name) => bandsOf(options, name)?.at(-1) ?? 0);
  rows.leaveOut(
    `the price is below the lowest band${options.marketBands ? '' : `, ${lowest[0]}`}`,
    (entry) => price(entry) < (lowest[markets.of(entry) + 1] ?? lowest[0]),
  );
}

/** Puts days in place of the words that leave an end of the export to be found in it. */
function withOwnEnds(bookings: Bookings, fates: Fates): Bookings {
  const { options, days } = bookings;
  const [findsFrom, findsAsOf] = (['from', 'asOf'] as const).map((end) => options[end] === FROM_EXPORT[end]);
  if (!findsFrom && !findsAsOf) return bookings;
  const { firstSale, lastNews } = coverageOf(bookings, fates);
  const [from, asOf] = [findsFrom ? firstSale : bookings.from, findsAsOf ? lastNews : bookings.asOf];
  const label = (day?: number): string | undefined =>
    day === undefined ? undefined : dayLabel(day, days.departure.dated);
  return { ...bookings, from, asOf, options: { ...options, from: label(from), asOf: label(asOf) } };
}

/** Works out which rows are bookings, what became of them, and what the options may have missed. */
export function interpret(understood: Bookings): Interpreted {
  const late = settleLateRows(understood);
  understood.rows.refuseIfMostAreFaulty();
  const totals = [...suspectTotals(late.bookings)];
  const repeats = checkRepeatedIds(late.bookings);
  const runs = [...suspectRepeatedRuns(late.bookings)];
  const curves = understood.options.cumulative === undefined ? undefined : curvesOf(late.bookings);
  const sound = curves ? withoutFaultySnapshots(late.bookings, curves) : late.bookings;
  const fates = readFates(sound);
  const read = withOwnEnds(sound, fates);
  const { rows, options, asOf = Infinity } = read;
  rows.leaveOut(`booked after ${options.asOf}`, (entry) => soldOn(read, entry) > asOf);
  const bookings = curves ? fromRunningTotals(read, curves) : reverseRefunds(read, fates);
  rows.leaveOut(LATE, (entry) => bookings.lead(entry) < 0);
  settleFates(bookings, fates);
  leaveOutUnwanted(bookings);
  const suspicions = [
    ...totals,
    ...repeats.suspicions,
    ...runs,
    ...late.suspicions,
    ...unreadColumns(bookings, fates, { totals: totals.length > 0, nightly: repeats.nightly }),
    ...suspectCapacity(bookings, fates),
    ...suspectPrices(bookings),
    ...suspectEnds(bookings, fates),
  ];
  return { bookings, fates, suspicions };
}
