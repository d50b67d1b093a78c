import { ColumnsError } from '../../files/bookings/columns-error.js';
import { COLUMN_OPTIONS, type ColumnOption } from '../../files/bookings/column-options.js';
import { datesInThreeColumns, proposeColumns } from '../../files/bookings/propose.js';
import { findRoles, type Roles } from '../../files/bookings/roles.js';
import { guessHeader, holdsDates, type SampleColumn, sampleColumns } from '../../files/bookings/sample.js';
import type { WantedColumn } from '../../files/column.js';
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
import type { Column, Table } from '../../files/table.js';
import { timeOf, withoutTime } from '../../files/time-of-day.js';
import { optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { parseFilter } from './filters.js';
import { givenSeats, type ImportOptions, missingOptions, withOwnColumns } from './options.js';
import { quoted } from './rows.js';

const DATES: readonly string[] = ['departure', 'booked', 'cancelledOn'];
const LISTS: readonly string[] = [...DATES, 'seats', 'nights', 'marketColumn'];
/** Of a column that is only glanced at. */
const MOST_TEXTS = 5000;

/** Tickets need only be told apart within a departure, so a few digits of a hash do, and keep the column small. */
function shortHash(cell: string): string {
  let hash = 0;
  for (let at = 0; at < cell.length; at++) hash = (31 * hash + cell.charCodeAt(at)) % 65_521;
  return cell === '' ? '' : String(hash);
}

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
  const place = found ?? guessHeader(readings);
  const header = readings[place.reading][place.row];
  const unknown = namedHeadings(options, header).filter(
    ([, heading]) => positionsOf(heading, header).length === 0,
  );
  const own = { ...options, ...Object.fromEntries(unknown.map(([option]) => [option, undefined])) };
  const proposed = withOwnColumns(proposeColumns(sampleColumns(readings, place)), own);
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
  const complaint = `${complaints.join('; ')}. It has the columns ${shownNames(header).join(', ')}.`;
  return new ColumnsError(complaint, proposed, options.source, unknown[0]?.[0] ?? missing[0][0]);
}

/** The columns of an export that the options name, and those that look as if they mattered too. */
export class ExportColumns {
  readonly roles: Roles;
  readonly isHistory: boolean;
  /** The year, month and day, where the option `departure` names the day alone. */
  readonly wholeDate?: SampleColumn[];
  readonly choice: ReturnType<ChooseColumns>;
  private readonly positions = new Map<string, number[]>();

  /** With `table`, the file has been read already, and only the columns that it kept can have a role. */
  constructor(
    readonly readings: Readings,
    options: ImportOptions,
    table?: Table,
  ) {
    const missingIn = (record: readonly string[]): string[] =>
      namedHeadings(options, record).flatMap(([, heading]) =>
        positionsOf(heading, record).length > 0 ? [] : [heading],
      );
    const { record: header, missing, ...place } = findHeader(readings, missingIn, options.source);
    const incomplete = missingOptions(options).length > 0;
    if (missing.length > 0 || incomplete) {
      const recognised = !incomplete && namedHeadings(options, header).length - missing.length > 1;
      throw columnsError(readings, options, recognised ? place : undefined);
    }
    const samples = sampleColumns(readings, place);
    this.isHistory = isHistoryHeader(header);
    this.choice = { ...place, columns: new Map() };
    for (const [option, heading] of namedHeadings(options, header)) {
      const position = positionOf(heading, header, options.source)!;
      this.positions.set(option, [...(this.positions.get(option) ?? []), position]);
      const sample = samples.find((column) => column.position === position);
      const dated = DATES.includes(option) || (option === 'nights' && sample && holdsDates(sample));
      if (!this.choice.columns.has(String(position)))
        this.want({ position, shorten: dated ? withoutTime : undefined });
      if (DATES.includes(option)) this.want({ position, shorten: timeOf }, 'time of ');
    }
    for (const option of DATES)
      if (![undefined, 1, 3].includes(this.positions.get(option)?.length))
        throw optionError(option, 'must name one column, or three: the year, the month and the day');
    const read = new Set(
      [...this.positions].flatMap(([option, positions]) => (option === 'where' ? [] : positions)),
    );
    this.roles = findRoles(
      samples,
      ({ position }) => !read.has(position) && (table?.has(String(position)) ?? true),
    );
    this.wholeDate = datesInThreeColumns(samples).find(
      ({ columns }) => String(columns[2].position) === String(this.positions.get('departure')),
    )?.columns;
    this.glanceAtRoles();
  }

  /** The columns that an option names, in its order. */
  of(table: Table, option: ColumnOption | 'where'): Column[] {
    return (this.positions.get(option) ?? []).map((position) => table.required(String(position)));
  }

  /** The times of day that stood in a column of dates, if any did. */
  timesOf(table: Table, { wanted }: Column): Column | undefined {
    return table.optional(`time of ${wanted.position}`);
  }

  /** One of the `roles`. */
  glanced(table: Table, { position }: SampleColumn): Column {
    return table.required(String(position));
  }

  private want(column: WantedColumn, prefix = ''): void {
    this.choice.columns.set(`${prefix}${column.position}`, column);
  }

  private glanceAtRoles(): void {
    const { id, markets, cancelledOn, checkOut, ...plain } = this.roles;
    const glance = (samples: readonly SampleColumn[], how: Omit<WantedColumn, 'position'>): void => {
      for (const { position } of samples)
        if (!this.choice.columns.has(String(position))) this.want({ position, ...how });
    };
    glance([...cancelledOn, ...checkOut], { shorten: withoutTime, mostTexts: MOST_TEXTS });
    glance([...markets, ...Object.values(plain)].flat(), { mostTexts: MOST_TEXTS });
    glance(id, { shorten: shortHash, mostTexts: Infinity });
  }
}
