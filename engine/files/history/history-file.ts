import { createObservation, deriveLowest } from '../../model/observation.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { unknownName } from '../../support/parse.js';
import { counted, nameKey } from '../../support/text.js';
import { dayLabel, type Days, readDays } from '../dates.js';
import type { Bytes } from '../decode.js';
import { readNumbers, readShares } from '../numbers.js';
import { readTable } from '../read-table.js';
import type { Column, Table } from '../table.js';
import type { Departure, MarketLayout, ReadOptions } from './history.js';

const COLUMNS = {
  required: ['departure', 'days_before', 'class', 'bookings'],
  optional: ['open', 'fare', 'market'],
};

/** A column with the value of each of its texts. */
interface Values {
  column: Column;
  values: Float64Array;
}

const valueAt = ({ column, values }: Values, entry: number): number => values[column.code(entry)];

/** A history whose cells are each valid, not yet laid out for a market. It may hold many markets. */
export class HistoryFile {
  readonly edges: Values;
  readonly days: Values & Pick<Days, 'dated'>;
  private readonly bookings: Values;
  private readonly open?: Values;
  readonly classKeys: string[];
  private readonly unobserved = { cells: 0, closedBookings: 0, closedEntry: 0 };
  private cellsLaidOut = 0;

  static async read(bytes: Bytes, options: ReadOptions = {}): Promise<HistoryFile> {
    return new HistoryFile(await readTable(bytes, COLUMNS, options), options);
  }

  private constructor(
    readonly table: Table,
    readonly options: ReadOptions,
  ) {
    const departure = table.required('departure');
    const [{ dated, days }] = readDays(table, [departure], options.dates);
    const expected = dated ? 'a date such as 2026-03-31' : 'a whole number, as the other departures are';
    this.days = { dated, ...this.checked(departure, days, Number.isFinite, `must be ${expected}`) };
    this.edges = this.wholeNumbers('days_before', LIMITS.days);
    this.bookings = this.wholeNumbers('bookings', 10 * LIMITS.customers);
    this.classKeys = table.required('class').texts.map(nameKey);
    const open = table.optional('open');
    const isShare = (share: number): boolean => share >= 0 && share <= 1;
    this.open =
      open &&
      this.checked(
        open,
        readShares(open),
        isShare,
        'must be a share from 0 to 1, or a percentage with its % sign',
      );
  }

  /** What was assumed or left out, in the file and in the markets laid out so far. */
  get notices(): string[] {
    const { table } = this;
    const { cells, closedBookings, closedEntry } = this.unobserved;
    return [
      ...table.notices,
      this.open ? '' : 'There is no open column, so every class counts as open.',
      cells > 0
        ? `No row for ${counted(cells, 'cell')}: left out as unobserved, not counted as 0 bookings.`
        : '',
      closedBookings > 0
        ? `Warning: left out ${counted(closedBookings, 'booking')} in closed classes (open is 0), the first in row ${table.row(closedEntry)}.`
        : '',
    ].filter(Boolean);
  }

  dayOf(entry: number): number {
    return valueAt(this.days, entry);
  }

  openOf(entry: number): number {
    return this.open ? valueAt(this.open, entry) : 1;
  }

  /** The entries of each market by its name as first spelled; one market named '' where there is no such column. */
  markets(): Map<string, number[]> {
    const { table } = this;
    const column = table.optional('market');
    if (!column) return new Map([['', Array.from({ length: table.length }, (_, entry) => entry)]]);
    const byKey = new Map<string, [string, number[]]>();
    const lists = column.texts.map((name, code) => {
      if (name === '' || name.length > LIMITS.nameLength)
        throw table.faultOfText(code, column, `must be a name of 1 to ${LIMITS.nameLength} characters`);
      const market = byKey.get(nameKey(name)) ?? [name, []];
      byKey.set(nameKey(name), market);
      return market[1];
    });
    for (let entry = 0; entry < table.length; entry++) lists[column.code(entry)].push(entry);
    return new Map(byKey.values());
  }

  /** The departures that `entries` make in a market with this layout, earliest first. */
  departures(entries: readonly number[], layout: MarketLayout): Departure[] {
    const classes = layout.classes.length;
    const cells = (layout.sliceEdges.length - 1) * classes;
    const cellOf = this.cellFinder(layout);
    const byDay = new Map<number, { departure: Departure; rows: Int32Array }>();
    for (const entry of entries) {
      const day = this.dayOf(entry);
      if (!byDay.has(day))
        byDay.set(day, {
          departure: this.createDeparture(day, cells, byDay.size),
          rows: new Int32Array(cells),
        });
      const { departure, rows } = byDay.get(day)!;
      const cell = cellOf(entry);
      if (rows[cell] > 0) {
        const complaint = `repeats the cell of row ${rows[cell]}; a departure has one row for each days_before and class`;
        throw this.table.fault(entry, this.days.column, complaint);
      }
      rows[cell] = this.table.row(entry);
      this.fill(departure, cell, entry);
    }
    this.unobserved.cells += byDay.size * cells - entries.length;
    for (const { departure, rows } of byDay.values()) {
      if (!this.open) departure.open.fill(1);
      deriveLowest(departure, classes);
      for (let cell = 0; cell < cells; cell++)
        if (rows[cell] === 0) departure.open[cell] = departure.lowest[cell] = 0;
    }
    return Array.from(byDay.values(), ({ departure }) => departure).sort((a, b) => a.day - b.day);
  }

  private createDeparture(day: number, cells: number, earlier: number): Departure {
    const { source, maxDepartures = LIMITS.departures } = this.options;
    if (earlier >= maxDepartures)
      throw new InputError(`has more departures than the limit of ${maxDepartures}`, source);
    if ((this.cellsLaidOut += cells) > LIMITS.tableRows)
      throw new InputError(
        `has more cells, with or without a row, than the limit of ${LIMITS.tableRows}`,
        source,
      );
    return { label: dayLabel(day, this.days.dated), day, ...createObservation(cells) };
  }

  private fill({ bookings, open }: Departure, cell: number, entry: number): void {
    const { unobserved } = this;
    const count = valueAt(this.bookings, entry);
    open[cell] = this.openOf(entry);
    if (open[cell] > 0) bookings[cell] = count;
    else if (count > 0) {
      if (unobserved.closedBookings === 0) unobserved.closedEntry = entry;
      unobserved.closedBookings += count;
    }
  }

  private cellFinder({ classes, sliceEdges }: MarketLayout): (entry: number) => number {
    const { table, edges, classKeys } = this;
    const names = classes.map(({ name }) => name);
    const column = table.required('class');
    const openings = sliceEdges.slice(0, -1);
    const slices = new Map(openings.map((edge, slice) => [edge, slice]));
    const indices = new Map(names.map((name, index) => [nameKey(name), index]));
    return (entry) => {
      const slice = slices.get(valueAt(edges, entry));
      const index = indices.get(classKeys[column.code(entry)]);
      if (slice === undefined)
        throw table.fault(
          entry,
          edges.column,
          `opens no slice of the market; expected one of ${openings.join(', ')}`,
        );
      if (index === undefined) {
        const message = unknownName('class', column.text(entry), names);
        throw new InputError([{ field: `row ${table.row(entry)}`, message }], table.source);
      }
      return slice * classes.length + index;
    };
  }

  private wholeNumbers(name: string, most: number): Values {
    const column = this.table.required(name);
    return this.checked(
      column,
      readNumbers(this.table, column, this.options.decimal),
      (value) => Number.isInteger(value) && value >= 0 && value <= most,
      `must be a whole number from 0 to ${most}`,
    );
  }

  private checked(
    column: Column,
    values: Float64Array,
    isValid: (value: number) => boolean,
    complaint: string,
  ): Values {
    const wrong = values.findIndex((value) => !isValid(value));
    if (wrong >= 0) throw this.table.faultOfText(wrong, column, complaint);
    return { column, values };
  }
}
