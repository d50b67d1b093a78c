import { columnOption } from '../../files/bookings/columns-error.js';
import { Growth } from '../../files/bookings/growth.js';
import { optionName } from '../../support/option-name.js';
import { counted, nameKey } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import { edgeAbove, largest, smallest } from './cuts.js';
import type { PerRow } from './rows.js';
import { inSeries, namingColumns, type Series, withMarketColumn } from './series.js';
import { Refusal } from './suspicion.js';

/** Up to this many days of snapshots make a slice each. */
const MOST_SNAPSHOT_DAYS = 30;
const JUDGED_TOTALS = 30_000;

/** The error for two totals of one curve and day. A column in which the two rows differ would tell them apart. */
function secondTotal(bookings: Bookings, before: number, entry: number): Refusal {
  const { rows, columns } = bookings;
  const apart = namingColumns(bookings).find(
    (column) => nameKey(column.text(before)) !== nameKey(column.text(entry)),
  );
  const marketColumn = apart && withMarketColumn(bookings, apart.heading);
  const advice = marketColumn
    ? columnOption('marketColumn', marketColumn)
    : `${optionName('class')} or ${optionName('marketColumn')}`;
  const { issues, source } = rows.table.fault(
    entry,
    columns.of(rows.table, 'cumulative')[0],
    `is a second total for the departure and day of row ${rows.table.row(before)}; tell them apart with ${advice}`,
  );
  return new Refusal(issues, source, marketColumn ? { marketColumn } : undefined);
}

/** The curves of a file of running totals. */
export function curvesOf(bookings: Bookings): Series {
  const { lead, seats: total } = bookings;
  const series = inSeries(bookings);
  const { entries, sameCurve } = series;
  for (let at = 1; at < entries.length; at++) {
    const [before, entry] = [entries[at - 1], entries[at]];
    if (lead(before) === lead(entry) && total(before) !== total(entry) && sameCurve(before, entry))
      throw secondTotal(bookings, before, entry);
  }
  return series;
}

/** Each row's total less that of the snapshot in use before it on its curve. */
function gains({ rows, seats: total }: Bookings, { entries, sameCurve }: Series): PerRow {
  const inUse = rows.inUse();
  const gained = new Int32Array(rows.table.length);
  let before = -1;
  for (const entry of entries) {
    if (!inUse[entry]) continue;
    gained[entry] = total(entry) - (before >= 0 && sameCurve(before, entry) ? total(before) : 0);
    before = entry;
  }
  return (entry) => gained[entry];
}

/** Without edges of the user's own, each snapshot ends a slice. */
function withGains(bookings: Bookings, series: Series): Bookings {
  const { rows, columns, options, lead } = bookings;
  const seats = gains(bookings, series);
  const days = new Set<number>();
  for (const entry of rows.entries) days.add(Math.floor(lead(entry)));
  const leads = [...days].sort((a, b) => b - a);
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

/** Judged by the first curves, without the snapshots that were left out. */
function waver({ rows, lead, seats: total }: Bookings, { entries, sameCurve }: Series): boolean {
  const inUse = rows.inUse();
  const judged = entries.subarray(0, JUDGED_TOTALS).filter((entry) => inUse[entry]);
  const growth = new Growth();
  for (let at = 1; at < judged.length; at++)
    if (sameCurve(judged[at - 1], judged[at]))
      growth.add(
        total(judged[at - 1]),
        total(judged[at]),
        lead(judged[at]),
        at > 1 && sameCurve(judged[at - 2], judged[at]),
      );
  return growth.wavers;
}

/** Turns running totals into the seats gained since the snapshot before. Where a total falls, `seats` is below 0. */
export function fromRunningTotals(totals: Bookings, series: Series): Bookings {
  const wavering = waver(totals, series);
  if (wavering)
    totals.rows.notices.push(
      "The running totals waver from day to day, so only each slice's net change counts as bookings or cancellations.",
    );
  const bookings = withGains(totals, series);
  const leads = bookings.rows.all(bookings.lead);
  if (totals.options.wide && smallest(leads) > 0 && totals.options.lead !== undefined)
    totals.rows.notices.push(
      `The last column of the curves is ${counted(smallest(leads), 'day')} before departure, so later bookings are not counted. If another column has them, name it 0.`,
    );
  const first = smallest(bookings.rows.all((entry) => soldOn(bookings, entry)));
  return {
    ...bookings,
    snapshots: { first, longest: Math.floor(largest(leads)), shortest: smallest(leads), wavering },
  };
}
