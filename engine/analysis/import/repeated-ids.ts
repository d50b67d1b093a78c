/*
 * An id repeats where a booking is listed twice or was changed, but also where it has a row for each passenger, flight or
 * night. These checks tell which it is.
 */
import { columnOption } from '../../files/bookings/columns-error.js';
import { HEADINGS } from '../../files/bookings/headings.js';
import { headingList } from '../../files/bookings/propose.js';
import { optionName } from '../../support/option-name.js';
import { counted } from '../../support/text.js';
import { type Bookings, soldOn } from './bookings.js';
import type { PerRow } from './rows.js';
import type { Suspicion } from './suspicion.js';

/** A row is compared with this many earlier ones of its id. */
const COMPARED = 40;
/** A column that repeats in a larger share of the rows names groups or kinds, whatever its heading. */
const MOST_REPEATED = 0.8;

/** The rows in use whose id has come before, by what sets them apart from the earlier ones. */
interface Repeats {
  /** Nothing does. */
  copies: number[];
  /** They were modified at another time, or have another status. */
  versions: number[];
  otherMarket: number[];
  otherDay: number[];
  /** Such as the class or the price. */
  otherDetails: number[];
  /** The row of the same id before each entry, or −1. */
  previous: Int32Array;
  /** How many rows have an entry's id. */
  rowsOfId: PerRow;
}

function findRepeats(bookings: Bookings): Repeats | undefined {
  const { rows, columns, markets, day, lead, seats, nights, price, classColumn } = bookings;
  const { table } = rows;
  const firsts = columns.ids(table)?.firsts();
  if (!firsts || !rows.entries.some((entry) => firsts[entry] !== entry)) return undefined;
  const stamps = columns.stamps(table);
  const fates = [...columns.of(table, 'status'), ...columns.of(table, 'cancelledOn')];
  const details: PerRow[] = [lead, seats, nights, price, (entry) => classColumn?.code(entry) ?? 0];
  const [last, previous] = [new Int32Array(table.length).fill(-1), new Int32Array(table.length).fill(-1)];
  const sizes = new Int32Array(table.length);
  const repeats: Repeats = {
    copies: [],
    versions: [],
    otherMarket: [],
    otherDay: [],
    otherDetails: [],
    previous,
    rowsOfId: (entry) => sizes[firsts[entry]],
  };
  const KINDS = ['copies', 'versions', 'otherDetails', 'otherDay', 'otherMarket'] as const;

  function kindOf(entry: number, earlier: number): (typeof KINDS)[number] {
    if (markets.of(entry) !== markets.of(earlier)) return 'otherMarket';
    if (stamps && !stamps.same(entry, earlier)) return 'versions';
    if (day(entry) !== day(earlier)) return 'otherDay';
    if (!details.every((valueOf) => Object.is(valueOf(entry), valueOf(earlier)))) return 'otherDetails';
    return fates.every((column) => column.code(entry) === column.code(earlier)) ? 'copies' : 'versions';
  }

  for (const entry of rows.entries) {
    if (price(entry) < 0 || seats(entry) < 0) continue;
    sizes[firsts[entry]]++;
    previous[entry] = last[firsts[entry]];
    last[firsts[entry]] = entry;
    let nearest: number = KINDS.length;
    for (let earlier = previous[entry], step = 0; earlier >= 0 && nearest > 0 && step < COMPARED; step++) {
      nearest = Math.min(nearest, KINDS.indexOf(kindOf(entry, earlier)));
      earlier = previous[earlier];
    }
    if (nearest < KINDS.length) repeats[KINDS[nearest]].push(entry);
  }
  return repeats;
}

const shareOf = (entries: readonly number[], applies: PerRow<boolean>): number =>
  entries.filter(applies).length / entries.length;

/** Exports that overlap repeat nearly every row of some days, and none of the others. */
function overlap(bookings: Bookings, { copies, rowsOfId }: Repeats): boolean {
  const { rows, day } = bookings;
  const onlyPairs = shareOf(copies, (entry) => rowsOfId(entry) > 2) < 0.05;
  return [day, (entry: number) => soldOn(bookings, entry)].some((dayOf) => {
    const days = new Set(copies.map(dayOf));
    const onThose = rows.count((entry) => days.has(dayOf(entry)));
    const repeated = rows.count((entry) => days.has(dayOf(entry)) && rowsOfId(entry) > 1);
    return (
      copies.length >= 10 && repeated >= 0.95 * onThose && (onlyPairs || onThose < 0.8 * rows.entries.length)
    );
  });
}

/** Whether identical rows are a booking listed twice, the passengers of one booking, or could be either. */
function judgeCopies(bookings: Bookings, repeats: Repeats): 'twice' | 'passengers' | 'either' {
  const { rows, columns, seats } = bookings;
  const { copies, previous, rowsOfId } = repeats;
  const [{ words }] = columns.roles.id;
  if (overlap(bookings, repeats)) return 'twice';
  if (columns.idHasPassengers) return 'passengers';
  if (words.includes('ticket') || rows.entries.some((entry) => seats(entry) > 1)) return 'twice';
  if (shareOf(copies, (entry) => rowsOfId(entry) > 2) >= 0.2 || HEADINGS.sharedId.test(words))
    return 'passengers';
  return shareOf(copies, (entry) => previous[entry] === entry - 1) < 0.5 ? 'twice' : 'either';
}

/** Whether each stay has as many rows as nights. */
function hasRowPerNight({ rows, nights }: Bookings, { rowsOfId }: Repeats): boolean {
  const longer = rows.count((entry) => nights(entry) > 1);
  return (
    longer >= 4 &&
    rows.count((entry) => nights(entry) > 1 && rowsOfId(entry) === nights(entry)) >= 0.7 * longer
  );
}

function suspectNightRows({ columns }: Bookings, { otherDay, copies, otherDetails }: Repeats): Suspicion {
  const [{ heading }] = columns.roles.id;
  const reason = `Each ${heading} has a row for every night of its stay.`;
  const warning = `Warning: each ${heading} has a row for every night, and each row counts as the whole stay.`;
  return otherDay.length > copies.length + otherDetails.length
    ? {
        notice: `${warning} Leave out ${optionName('nights')}.`,
        reason,
        remedy: { nights: undefined },
      }
    : { notice: `${warning} Add ${columnOption('id', heading)}.`, reason, remedy: { id: heading } };
}

export interface RepeatedIds {
  /** Whether the rows of an id are mostly consecutive nights. */
  nightly: boolean;
  suspicions: Suspicion[];
}

function suspectRepeats(bookings: Bookings, repeats: Repeats, nightly: boolean): Suspicion[] {
  const { rows, columns, options } = bookings;
  const { copies, versions, otherMarket, otherDay, otherDetails, previous } = repeats;
  const [{ heading, words }] = columns.roles.id;
  const [modified] = columns.roles.modified;
  const sameSale = (entries: number[]): boolean =>
    shareOf(entries, (entry) => soldOn(bookings, entry) === soldOn(bookings, previous[entry])) >= 0.8;
  const changes = HEADINGS.id.test(words) || sameSale(versions) ? versions : [];
  const verdict = copies.length > 0 ? judgeCopies(bookings, repeats) : undefined;
  const doubles = verdict === 'twice' ? copies : [];
  const first = (entries: number[]): string => `first in row ${rows.table.row(entries[0])}`;

  if (doubles.length + changes.length > 0) {
    const found = [
      doubles.length > 0 &&
        `${counted(doubles.length, 'row')} with the same ${heading} and details as an earlier one (${first(doubles)})`,
      changes.length > 0 &&
        `${counted(changes.length, 'row')} with the same ${heading} as an earlier one and a change (${first(changes)})`,
    ].filter(Boolean);
    const reason = `The file has ${found.join(', and ')}.`;
    // Flights and nights of one booking stay apart. A few rows in another market are changes too.
    const parts = [
      otherDay.length > 0.02 * rows.entries.length && options.departure,
      otherMarket.length > Math.max(changes.length, 0.02 * rows.entries.length) && options.marketColumn,
    ].filter((part) => typeof part === 'string');
    const id = headingList(
      [heading, ...parts.flatMap((part) => part.split(','))].map((each) => ({ heading: each })),
    );
    const remedy = { id, ...(changes.length > 0 && modified && { modified: modified.heading }) };
    const flags = Object.entries(remedy).map(([option, headings]) => columnOption(option, headings));
    const mergesPassengers =
      verdict === 'passengers' ||
      (verdict !== 'twice' && columns.idHasPassengers) ||
      otherDetails.length > 0.2 * (doubles.length + changes.length);
    const advice = mergesPassengers
      ? `Some also seem to have a row for each passenger: to count each once, name in ${optionName('id')} the columns that tell them apart, with ${heading}.`
      : `To count each once, add ${flags.join(' ')}.`;
    return [
      {
        notice: `Warning: bookings count more than once. ${reason} ${advice}`,
        reason,
        remedy: mergesPassengers ? undefined : remedy,
      },
    ];
  }

  const unclear = [
    ...(verdict === 'either' ? copies : []),
    ...(nightly || columns.idHasPassengers ? [] : [...otherDay, ...otherDetails]),
  ].sort((a, b) => a - b);
  const ofOneBooking = HEADINGS.id.test(words) ? !HEADINGS.sharedId.test(words) : sameSale(unclear);
  const advice = `If a later row replaces the earlier one, add ${columnOption('id', heading)}.`;
  if (unclear.length > 0 && ofOneBooking)
    return [
      {
        notice: `${heading} repeats in ${counted(unclear.length, 'row')} (${first(unclear)}), and each counts as a booking of its own. ${advice}`,
      },
    ];
  if (verdict === 'passengers' && !columns.idHasPassengers)
    rows.notices.push(
      `${heading} repeats in ${counted(copies.length, 'identical row')} (${first(copies)}), which count as further passengers of their booking. ${advice}`,
    );
  return [];
}

export function checkRepeatedIds(bookings: Bookings): RepeatedIds {
  const { options, day, columns } = bookings;
  const repeats = options.id === undefined && options.cumulative === undefined && findRepeats(bookings);
  if (!repeats) return { nightly: false, suspicions: [] };
  const { otherDay, previous } = repeats;
  if (options.nights !== undefined && columns.roles.stay?.night) return { nightly: true, suspicions: [] };
  if (options.nights !== undefined && hasRowPerNight(bookings, repeats))
    return { nightly: true, suspicions: [suspectNightRows(bookings, repeats)] };
  const nightly = shareOf(otherDay, (entry) => Math.abs(day(entry) - day(previous[entry])) === 1) >= 0.8;
  const repeated = bookings.rows.count((entry) => previous[entry] >= 0);
  if (
    repeated > MOST_REPEATED * bookings.rows.entries.length &&
    repeats.copies.length > repeats.versions.length
  )
    return { nightly, suspicions: [] };
  return { nightly, suspicions: suspectRepeats(bookings, repeats, nightly) };
}
