import { optionName } from '../../support/option-name.js';
import { type Bookings, soldOn } from './bookings.js';
import { edgeAbove, largest, smallest } from './cuts.js';
import { nameNumbers } from './markets.js';
import type { PerRow } from './rows.js';

/** Up to this many days of snapshots make a slice each. */
const MOST_SNAPSHOT_DAYS = 30;

/** Each row's total less that of the snapshot before it, of the same market, departure and class. */
function gains({ rows, columns, day, lead, seats: total, markets, classColumn }: Bookings): PerRow {
  const classOf = classColumn ? nameNumbers(classColumn) : () => 0;
  const bySeries = (a: number, b: number): number =>
    markets.of(a) - markets.of(b) || day(a) - day(b) || classOf(a) - classOf(b);
  const entries = rows.entries.toSorted((a, b) => bySeries(a, b) || lead(b) - lead(a) || a - b);
  const gained = new Int32Array(rows.table.length);
  for (const [at, entry] of entries.entries()) {
    const before = at > 0 && bySeries(entries[at - 1], entry) === 0 ? entries[at - 1] : undefined;
    if (before !== undefined && lead(before) === lead(entry) && total(before) !== total(entry))
      throw rows.table.fault(
        entry,
        columns.of(rows.table, 'cumulative')[0],
        `is a second total for the departure and day of row ${rows.table.row(before)}; tell them apart with ${optionName('class')} or ${optionName('marketColumn')}`,
      );
    gained[entry] = total(entry) - (before === undefined ? 0 : total(before));
  }
  return (entry) => gained[entry];
}

/** Without edges of the user's own, each snapshot ends a slice. */
function withGains(bookings: Bookings): Bookings {
  const { rows, columns, options, lead } = bookings;
  const seats = gains(bookings);
  const leads = [...new Set(rows.all(lead).map(Math.floor))].sort((a, b) => b - a);
  // A history's days_before opens the slice whose end the row shows.
  if (columns.isHistory && leads.at(-1)! > 0 && (options.edges?.[0] ?? leads[0]) === leads[0]) {
    rows.notices.push(
      'The file is a history, so each total counts as that at the end of the slice that days_before opens.',
    );
    const closings = new Map(leads.map((opening, slice) => [opening, leads[slice + 1] ?? 0]));
    const edges = options.edges ?? [...leads, 0];
    return {
      ...bookings,
      seats,
      lead: (entry) => closings.get(Math.floor(lead(entry)))!,
      options: { ...options, edges },
    };
  }
  const first = edgeAbove(leads[0]);
  const ownEdges =
    leads.length <= MOST_SNAPSHOT_DAYS && first > leads[0] ? [...new Set([first, ...leads, 0])] : undefined;
  const unseen = options.edges
    ?.slice(1, -1)
    .find((edge) => edge < leads[0] && edge > leads.at(-1)! && !leads.includes(edge));
  if (unseen !== undefined)
    rows.notices.push(
      `There is no total ${unseen} days before departure, so some bookings count in too late a slice. Choose ${optionName('edges')} among the days of the totals.`,
    );
  return { ...bookings, seats, options: { ...options, edges: options.edges ?? ownEdges } };
}

/** Turns running totals into the seats gained since the snapshot before. Where a total falls, `seats` is below 0. */
export function fromRunningTotals(totals: Bookings): Bookings {
  const bookings = withGains(totals);
  const leads = bookings.rows.all(bookings.lead);
  const first = smallest(bookings.rows.all((entry) => soldOn(bookings, entry)));
  return {
    ...bookings,
    snapshots: { first, longest: Math.floor(largest(leads)), shortest: smallest(leads) },
  };
}
