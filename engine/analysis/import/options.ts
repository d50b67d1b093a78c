import { COLUMN_OPTIONS, type ProposedColumns } from '../../files/bookings/column-options.js';
import { isCapacity } from '../../files/history/columns.js';
import type { ReadOptions } from '../../files/history/history.js';
import { complaintAboutZone } from '../../files/time-zone.js';
import { optionError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { optionName } from '../../support/option-name.js';
import { nameKey } from '../../support/text.js';

export const PRICE_UNITS = ['seat', 'row'] as const;

/** The fare of a class, in one market or in all. */
export interface NamedFare {
  market?: string;
  name: string;
  fare: number;
}

/** docs/importing.md says what each means. Columns are given by their headings. */
export interface ImportOptions extends ProposedColumns, ReadOptions {
  pricePer?: (typeof PRICE_UNITS)[number];
  /** Each as COLUMN=A,B or COLUMN!=A,B. */
  where?: readonly string[];
  cancelledValues?: readonly string[];
  noShowValues?: readonly string[];
  /** Both fall. They are chosen from the bookings where left out. */
  bands?: readonly number[];
  edges?: readonly number[];
  /** By the `nameKey` of a market, in place of `bands`. */
  marketBands?: ReadonlyMap<string, readonly number[]>;
  fares?: readonly NamedFare[];
  /** Each a date, or a number where departures are numbered. `FROM_EXPORT` has a word for the first two. */
  from?: string;
  asOf?: string;
  until?: string;
  timeZone?: string;
  everyDay?: boolean;
  keepLate?: boolean;
}

/** The words that leave an end of the export to be found in it. */
export const FROM_EXPORT = { from: 'first-sale', asOf: 'last-sale' } as const;

/** The option `capacity` is a column, or the seats of every departure. */
export const givenSeats = ({ capacity = '' }: ImportOptions): number | undefined =>
  /^[-+]?\d+(?:\.\d*)?$/.test(capacity) ? Number(capacity) : undefined;

export const bandsOf = ({ bands, marketBands }: ImportOptions, market = ''): readonly number[] | undefined =>
  marketBands?.get(nameKey(market)) ?? bands;

type Name = keyof ImportOptions;

const EXCLUSIVE: [Name, Name][] = [
  ['lead', 'booked'],
  ['class', 'bands'],
  ['class', 'marketBands'],
  ['cumulative', 'keepLate'],
  ['cumulative', 'seats'],
  ['cumulative', 'nights'],
  ['cumulative', 'status'],
  ['cumulative', 'cancelledOn'],
  ['cumulative', 'pricePer'],
  ['cumulative', 'id'],
  ...(
    [
      'booked',
      'lead',
      'cumulative',
      'seats',
      'nights',
      'status',
      'cancelledOn',
      'pricePer',
      'id',
      'keepLate',
    ] as const
  ).map((other): [Name, Name] => ['wide', other]),
];

const NEEDS: [Name, Name][] = [
  ['bands', 'price'],
  ['marketBands', 'price'],
  ['marketBands', 'marketColumn'],
  ['fares', 'class'],
  ['modified', 'id'],
  ['pricePer', 'price'],
  ['cancelledValues', 'status'],
  ['noShowValues', 'status'],
];

const falls = (values: readonly number[]): boolean =>
  values.every((value, at) => at === 0 || value < values[at - 1]);

const areBands = (bands: readonly number[]): boolean =>
  falls(bands) && bands.at(-1)! >= 0 && bands.length <= LIMITS.classes;

/** Refuses options that are wrong whatever the file holds. */
export function checkOptions(options: ImportOptions): void {
  const { edges, bands, timeZone } = options;
  const given = (name: Name): boolean => options[name] !== undefined && options[name] !== false;
  for (const [one, other] of EXCLUSIVE)
    if (given(one) && given(other)) throw optionError(one, `cannot be used with ${optionName(other)}`);
  for (const [one, needed] of NEEDS)
    if (given(one) && !given(needed)) throw optionError(one, `needs ${optionName(needed)}`);
  if (
    edges &&
    !(
      falls(edges) &&
      edges.every(Number.isInteger) &&
      edges.at(-1) === 0 &&
      edges[0] > 0 &&
      edges[0] <= LIMITS.days
    )
  )
    throw optionError(
      'edges',
      `must be different whole days, from at most ${LIMITS.days} down to 0, such as 720,90,0`,
    );
  if (bands && !areBands(bands))
    throw optionError('bands', `must be up to ${LIMITS.classes} different prices, such as 200,140,0`);
  if (![...(options.marketBands?.values() ?? [])].every(areBands))
    throw optionError('marketBands', 'must be a market with different prices, such as FRA-JFK=200,140,0');
  if (!isCapacity(givenSeats(options) ?? 1))
    throw optionError('capacity', `must be a column, or a whole number from 1 to ${LIMITS.seats}`);
  const complaint = timeZone === undefined ? undefined : complaintAboutZone(timeZone);
  if (complaint) throw optionError('timeZone', complaint);
}

/** The columns that the user named, and the proposed ones that go with them. */
export function withOwnColumns(proposed: ProposedColumns, own: ImportOptions): ProposedColumns {
  const excluded = (name: Name): boolean =>
    EXCLUSIVE.some(
      (pair) => pair.includes(name) && pair.some((other) => own[other] !== undefined && own[other] !== false),
    );
  return Object.fromEntries(
    [...COLUMN_OPTIONS, 'wide' as const].flatMap((name) => {
      const headings = own[name] || (excluded(name) ? undefined : proposed[name]);
      return headings === undefined ? [] : [[name, headings]];
    }),
  );
}
