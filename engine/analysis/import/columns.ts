import { ColumnsError } from '../../files/bookings/columns-error.js';
import { COLUMN_OPTIONS, type ColumnOption, missingOptions } from '../../files/bookings/column-options.js';
import { datesInThreeColumns, proposeOptions } from '../../files/bookings/propose.js';
import { findRoles, type Roles } from '../../files/bookings/roles.js';
import { holdsDates, type SampleColumn, sampleColumns } from '../../files/bookings/sample.js';
import { findWideLayout, lengthened, lengthening, LONG_HEADINGS } from '../../files/bookings/wide.js';
import type { WantedColumn } from '../../files/column.js';
import type { Fingerprints } from '../../files/fingerprints.js';
import {
  type ChooseColumns,
  findHeader,
  type HeaderPlace,
  positionOf,
  positionsOf,
  type Readings,
  shownNames,
} from '../../files/header.js';
import { isHistoryHeader } from '../../files/history/header.js';
import { namesTotal } from '../../files/history/summary-rows.js';
import type { Column, Table } from '../../files/table.js';
import { exactTimeOf, timeOf, withoutTime } from '../../files/time-of-day.js';
import { InputError, optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { parseFilter } from './filters.js';
import { givenSeats, type ImportOptions, withOwnColumns } from './options.js';
import { quoted } from './rows.js';

const DATES: readonly string[] = ['departure', 'booked', 'cancelledOn'];
const LISTS: readonly string[] = [...DATES, 'seats', 'nights', 'marketColumn', 'id'];
/** Of a column that is only glanced at. */
const MOST_TEXTS = 5000;

/** More names than this, with only a few rows each, are no markets. */
const MOST_RARE_MARKETS = 5000;
const FEW_ROWS = 4;

/** The headings that an option's value names. A heading with a comma in it goes before a list. */
const headingsIn = (option: string, value: string, header: readonly string[]): string[] =>
  LISTS.includes(option) && value.includes(',') && positionsOf(value, header).length === 0
    ? value.split(',')
    : [value];

/** Each heading that the options name, after its option. */
const namedHeadings = (options: ImportOptions, header: readonly string[]): [string, string][] => [
  ...COLUMN_OPTIONS.flatMap((option) =>
    options[option] === undefined || (option === 'capacity' && givenSeats(options) !== undefined)
      ? []
      : headingsIn(option, options[option], header).map((heading): [string, string] => [option, heading]),
  ),
  ...(options.where ?? []).map((text): [string, string] => ['where', parseFilter(text).heading]),
];

/** The file's columns, and the options that would read it: the user's own where they name a column, and a guess for the rest. */
function columnsError(readings: Readings, options: ImportOptions, found?: HeaderPlace): ColumnsError {
  const { place, proposed: guessed } = proposeOptions(readings, found);
  const header = readings[place.reading][place.row];
  const unknown = namedHeadings(options, header).filter(
    ([, heading]) => positionsOf(heading, header).length === 0,
  );
  const own = { ...options, ...Object.fromEntries(unknown.map(([option]) => [option, undefined])) };
  const proposed = withOwnColumns(guessed, own);
  const missing = missingOptions(options);
  const complaints = [
    ...unknown.map(([option, heading]) => `has no column ${quoted(heading)} for ${optionName(option)}`),
    ...missing.map(
      (names) =>
        `needs ${names
          .slice(0, 2)
          .map((name) => optionName(name))
          .join(' or ')}`,
    ),
  ];
  const layout =
    guessed.wide && !options.wide
      ? ` A row seems to be a departure, with a column for each day before it, which ${optionName('wide', 'true')} reads.`
      : '';
  const complaint = `${complaints.join('; ')}. It has the columns ${shownNames(header).join(', ')}.${layout}`;
  return new ColumnsError(complaint, proposed, options.source, unknown[0]?.[0] ?? missing[0]?.[0]);
}

/** The options and first rows of a wide file, as they are once it has a row for each departure and day. */
function asLong(readings: Readings, options: ImportOptions) {
  const layout = findWideLayout(readings);
  if (!layout)
    throw optionError(
      'wide',
      'needs at least three columns of counts that are named by days before departure, such as 0, 7, 14',
    );
  if (layout.figures === 'falling')
    throw new InputError(
      'has figures that fall as departure nears, so they are no running totals of bookings. Are they the seats left, or do the headings count days from the start of sales?',
      options.source,
    );
  return {
    readings: lengthened(readings, layout),
    options: {
      ...options,
      [layout.dated ? 'booked' : 'lead']: LONG_HEADINGS.when,
      cumulative: LONG_HEADINGS.total,
    },
    reshaping: lengthening(readings, layout),
    notices:
      layout.figures === 'sales'
        ? [
            'The figures of a row go up and down, so each counts as the sales of its day, and not as a running total.',
          ]
        : [],
  };
}

/** Whether the first rows have two of one id that agree in all that is read, and differ in something else, such as a name. */
function hasPassengers(samples: readonly SampleColumn[], key: ReadonlySet<number>): boolean {
  const [same, others] = [true, false].map((wanted) =>
    samples.filter(({ position }) => key.has(position) === wanted),
  );
  const seen = new Map<string, string>();
  return samples[0].cells.some((_, row) => {
    const [booking, rest] = [same, others].map((columns) =>
      columns.map(({ cells }) => cells[row]).join('\n'),
    );
    return (seen.get(booking) ?? seen.set(booking, rest).get(booking)) !== rest;
  });
}

/** How a file is read. */
export interface Reading {
  /** For a preview: it may lack a price, and keeps the columns that other options might need. */
  trial?: boolean;
  /** The file has been read already, and only the columns that it kept can have a role. */
  table?: Table;
}

/** The columns of an export that the options name, and those that look as if they mattered too. */
export class ExportColumns {
  /** The given ones, and for a wide file those that read it once it is laid out in rows. */
  readonly options: ImportOptions;
  readonly roles: Roles;
  readonly isHistory: boolean;
  /** The year, month and day, where the option `departure` names the day alone. */
  readonly wholeDate?: SampleColumn[];
  /** Whether the rows of one id seem to be several passengers. */
  readonly idHasPassengers: boolean;
  readonly notices: readonly string[];
  readonly choice: ReturnType<ChooseColumns>;
  private readonly positions = new Map<string, number[]>();

  constructor(
    readonly readings: Readings,
    given: ImportOptions,
    { trial = false, table }: Reading = {},
  ) {
    const long = given.wide
      ? asLong(readings, given)
      : { readings, options: given, reshaping: undefined, notices: [] };
    const { options } = long;
    ({ options: this.options, notices: this.notices } = long);
    const missingIn = (record: readonly string[]): string[] =>
      namedHeadings(options, record).flatMap(([, heading]) =>
        positionsOf(heading, record).length > 0 ? [] : [heading],
      );
    const { record: header, missing, ...place } = findHeader(long.readings, missingIn, options.source);
    const incomplete = missingOptions(options).some(([name]) => !trial || name !== 'price');
    if (missing.length > 0 || incomplete) {
      const recognised = !incomplete && namedHeadings(options, header).length - missing.length > 1;
      throw columnsError(readings, given, recognised ? place : undefined);
    }
    const samples = sampleColumns(long.readings, place);
    this.isHistory = isHistoryHeader(header);
    this.choice = { ...place, columns: new Map(), fingerprints: new Map(), reshaping: long.reshaping };
    for (const [option, heading] of namedHeadings(options, header)) {
      const position = positionOf(heading, header, options.source)!;
      this.positions.set(option, [...(this.positions.get(option) ?? []), position]);
      this.wantFor(
        option,
        position,
        heading,
        samples.find((column) => column.position === position),
      );
    }
    for (const option of DATES)
      if (![undefined, 1, 3].includes(this.positions.get(option)?.length))
        throw optionError(option, 'must name one column, or three: the year, the month and the day');
    const read = new Set(
      [...this.positions].flatMap(([option, positions]) => (option === 'where' ? [] : positions)),
    );
    this.roles = findRoles(samples, ({ position }) => !read.has(position));
    this.wholeDate = datesInThreeColumns(samples).find(
      ({ columns }) => String(columns[2].position) === String(this.positions.get('departure')),
    )?.columns;
    const { id, modified } = this.roles;
    this.idHasPassengers =
      id.length > 0 &&
      hasPassengers(samples, new Set([...read, ...[...id, ...modified].map(({ position }) => position)]));
    this.glanceAtRoles(trial);
    if (table) this.keepToColumnsOf(table);
    this.markTotals();
  }

  /** The columns that an option names, in its order. */
  of(table: Table, option: ColumnOption | 'where'): Column[] {
    return (this.positions.get(option) ?? []).map((position) => table.required(String(position)));
  }

  /** The times of day that stood in a column of dates, if any did. */
  timesOf(table: Table, { wanted }: Column): Column | undefined {
    return table.optional(`time of ${wanted.position}`);
  }

  /** The same to the second, for the column of `modified`. */
  exactTimesOf(table: Table, { wanted }: Column): Column | undefined {
    return table.optional(`exact time of ${wanted.position}`);
  }

  /** The ids that the options name, or else those that the file seems to have. */
  ids(table: Table): Fingerprints | undefined {
    return table.fingerprints.get(String(this.positions.get('id') ?? this.roles.id[0]?.position));
  }

  /** The cells of the role `modified`. */
  stamps(table: Table): Fingerprints | undefined {
    return table.fingerprints.get(String(this.roles.modified[0]?.position));
  }

  /** One of the `roles`. */
  glanced(table: Table, { position }: SampleColumn): Column {
    return table.required(String(position));
  }

  private want(column: WantedColumn, prefix = ''): void {
    const name = `${prefix}${column.position}`;
    if (!this.choice.columns.has(name)) this.choice.columns.set(name, column);
  }

  private wantFor(option: string, position: number, heading: string, sample?: SampleColumn): void {
    if (option === 'id') return;
    const dated =
      [...DATES, 'modified'].includes(option) || (option === 'nights' && sample && holdsDates(sample));
    const refuseReferences = (texts: number, rows: number): void => {
      if (texts > MOST_RARE_MARKETS && rows < FEW_ROWS * texts)
        throw optionError(
          option,
          `${quoted(heading)} has ${texts} different values in its first ${rows} rows, so it names bookings rather than markets`,
        );
    };
    this.want({
      position,
      shorten: dated ? withoutTime : undefined,
      onText: option === 'marketColumn' ? refuseReferences : undefined,
    });
    if (DATES.includes(option)) this.want({ position, shorten: timeOf }, 'time of ');
    if (option === 'modified') this.want({ position, shorten: exactTimeOf }, 'exact time of ');
  }

  private glanceAtRoles(trial: boolean): void {
    const { roles, choice } = this;
    const {
      id,
      modified,
      cancelledOn,
      checkOut,
      occasional,
      markets,
      status,
      seats,
      nights,
      cumulative,
      currency,
      cabin,
    } = roles;
    for (const { position } of [...cancelledOn, ...checkOut, ...occasional])
      this.want({ position, shorten: withoutTime, mostTexts: MOST_TEXTS });
    // A file with ids is no file of snapshots, and each column that is kept takes time.
    if (!trial && id.length > 0) roles.counts = [];
    for (const { position } of [
      markets.flat(),
      status,
      seats,
      nights,
      cumulative,
      currency,
      cabin,
      roles.capacity,
      roles.counts,
    ].flat())
      this.want({ position, mostTexts: MOST_TEXTS });
    const ids = this.positions.get('id');
    const told = ids ? [ids] : id.length > 0 ? [...id, ...modified].map(({ position }) => [position]) : [];
    if (trial && !ids && id.length > 0) {
      for (const column of modified) this.wantFor('modified', column.position, column.heading);
      const [day, market] = ['departure', 'marketColumn'].map((option) => this.positions.get(option) ?? []);
      told.push(...[day, market, [...day, ...market]].map((parts) => [id[0].position, ...parts]));
    }
    for (const positions of told) choice.fingerprints!.set(String(positions), positions);
  }

  private keepToColumnsOf(table: Table): void {
    const kept = ({ position }: SampleColumn): boolean => table.has(String(position));
    const { roles } = this;
    for (const role of [
      'status',
      'seats',
      'nights',
      'cumulative',
      'currency',
      'cabin',
      'capacity',
      'counts',
      'cancelledOn',
      'checkOut',
      'occasional',
    ] as const)
      roles[role] = roles[role].filter(kept);
    roles.modified = roles.modified.filter(kept);
    roles.markets = roles.markets.filter((columns) => columns.every(kept));
  }

  /** A row that lacks one of its two days may be called a total in any column. */
  private markTotals(): void {
    const [departure] = this.positions.get('departure')!;
    const [sale] = this.positions.get('booked') ?? this.positions.get('lead')!;
    this.choice.isTotal = (record) =>
      (!record[departure] || !record[sale]) && record.some((cell) => namesTotal(cell.trim()));
  }
}
