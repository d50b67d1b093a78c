import { createObservation, deriveLowest } from '../../model/observation.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { unknownName } from '../../support/parse.js';
import { nameKey } from '../../support/text.js';
import { dayLabel } from '../dates.js';
import type { Bytes } from '../decode.js';
import { lookAlikes } from '../look-alikes.js';
import { readTable } from '../read-table.js';
import type { Table } from '../table.js';
import { type HistoryColumns, readColumns, valueAt } from './columns.js';
import { historyColumns } from './header.js';
import type { CalendarDay, Departure, MarketLayout, ReadOptions, SeatedLayout } from './history.js';
import { Oddities } from './oddities.js';
import { begunSlices, endedSlices } from './on-sale.js';
import { leaveOutSummaryRows } from './summary-rows.js';

type Draft = { -readonly [Field in keyof Departure]: Departure[Field] };

/** Fares seldom change, so most departures can do with the array of the one before. */
function shareFares(departures: readonly Draft[]): void {
  for (const [index, departure] of departures.entries()) {
    const before = departures[index - 1]?.fares;
    if (before?.every((fare, cell) => Object.is(fare, departure.fares![cell]))) departure.fares = before;
  }
}

/** A history whose cells are each valid, not yet laid out for a market. It may hold many markets. */
export class HistoryFile {
  readonly edges: HistoryColumns['edges'];
  readonly days: HistoryColumns['days'];
  /** The history shows the end of this day. Without it every departure has flown. */
  readonly asOf?: CalendarDay;
  readonly classKeys: string[];
  private readonly columns: HistoryColumns;
  private readonly oddities = new Oddities();
  private cellsLaidOut = 0;

  static async read(bytes: Bytes, options: ReadOptions = {}): Promise<HistoryFile> {
    const table = await readTable(bytes, historyColumns(options.source), options);
    leaveOutSummaryRows(table);
    return new HistoryFile(table, options);
  }

  private constructor(
    readonly table: Table,
    readonly options: ReadOptions,
  ) {
    this.columns = readColumns(table, options);
    ({ edges: this.edges, days: this.days, asOf: this.asOf } = this.columns);
    this.classKeys = table.required('class').texts.map(nameKey);
  }

  /** What was assumed or left out, in the file and in the markets laid out so far. */
  get notices(): string[] {
    return [
      ...this.table.notices,
      ...(this.columns.open
        ? []
        : ['The history does not say when classes were closed, so all count as on sale throughout.']),
      ...lookAlikes('classes', this.table.required('class').texts),
      ...this.oddities.notices(),
    ];
  }

  dayOf(entry: number): number {
    return valueAt(this.days, entry);
  }

  openOf(entry: number): number {
    const { open } = this.columns;
    return open ? valueAt(open, entry) : 1;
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
  departures(entries: readonly number[], layout: SeatedLayout): Departure[] {
    const cellOf = this.cellFinder(layout);
    const byDay = new Map<number, { departure: Draft; rows: Int32Array }>();
    for (const entry of entries) {
      const day = this.dayOf(entry);
      if (!byDay.has(day)) {
        const departure = this.createDeparture(day, layout, byDay.size);
        byDay.set(day, { departure, rows: new Int32Array(departure.open.length) });
      }
      const { departure, rows } = byDay.get(day)!;
      const cell = cellOf(entry);
      if (rows[cell] > 0) {
        const complaint = `repeats the cell of row ${rows[cell]}; a departure has one row for each days_before and class`;
        throw this.table.fault(entry, this.days.column, complaint);
      }
      rows[cell] = this.table.row(entry);
      this.fill(departure, cell, entry, layout);
    }
    for (const { departure, rows } of byDay.values()) this.finish(departure, rows, layout);
    for (const [day, capacity] of this.capacities(entries)) byDay.get(day)!.departure.capacity = capacity;
    const departures = Array.from(byDay.values(), ({ departure }) => departure).sort((a, b) => a.day - b.day);
    shareFares(departures);
    this.oddities.checkSeats(
      departures,
      layout,
      entries.length > 0 ? this.table.optional('market')?.text(entries[0]) : undefined,
    );
    return departures;
  }

  /** The seats by day. An aircraft may be swapped while it is on sale, so the latest slice that names them counts. */
  private capacities(entries: readonly number[]): Map<number, number> {
    const { capacity } = this.columns;
    const seats = new Map<number, number>();
    if (!capacity) return seats;
    const latest = new Map<number, number>();
    for (const entry of entries) {
      const day = this.dayOf(entry);
      const edge = valueAt(this.edges, entry);
      if (Number.isNaN(valueAt(capacity, entry)) || edge >= (latest.get(day) ?? Infinity)) continue;
      latest.set(day, edge);
      seats.set(day, valueAt(capacity, entry));
    }
    return seats;
  }

  private createDeparture(day: number, { classes, sliceEdges }: MarketLayout, earlier: number): Draft {
    const { source, maxDepartures = LIMITS.departures } = this.options;
    const slices = sliceEdges.length - 1;
    const cells = slices * classes.length;
    if (earlier >= maxDepartures)
      throw new InputError(`has more departures than the limit of ${maxDepartures}`, source);
    if ((this.cellsLaidOut += cells) > LIMITS.tableRows)
      throw new InputError(
        `has more cells, with or without a row, than the limit of ${LIMITS.tableRows}`,
        source,
      );
    const departure: Draft = { label: dayLabel(day, this.days.dated), day, ...createObservation(cells) };
    const { cancellations, noShows, fares } = this.columns;
    if (cancellations ?? noShows) {
      departure.cancellations = new Float64Array(cells);
      departure.noShows = new Float64Array(classes.length);
    }
    if (fares) departure.fares = new Float64Array(cells).fill(NaN);
    if (this.asOf && day > this.asOf.day)
      departure.endedSlices = endedSlices(day - this.asOf.day, sliceEdges);
    return departure;
  }

  private fill(departure: Draft, cell: number, entry: number, layout: MarketLayout): void {
    const { bookings, cancellations, noShows, fares } = this.columns;
    const classes = layout.classes.length;
    const count = valueAt(bookings, entry);
    departure.bookings[cell] = count;
    departure.open[cell] = this.openOf(entry);
    if (fares) departure.fares![cell] = valueAt(fares, entry);
    if (cancellations) departure.cancellations![cell] = valueAt(cancellations, entry);
    if (noShows && valueAt(noShows, entry) > 0) {
      if (cell < departure.open.length - classes)
        throw this.table.fault(entry, noShows.column, 'must stand in a row of the last slice');
      if (departure.endedSlices !== undefined) throw this.afterAsOf(entry, noShows);
      departure.noShows![cell % classes] = valueAt(noShows, entry);
    }
    if (departure.endedSlices === undefined) return;
    if (cell < classes * begunSlices(departure.day - this.asOf!.day, layout.sliceEdges)) return;
    if (count > 0) throw this.afterAsOf(entry, bookings);
    if (departure.cancellations?.[cell]) throw this.afterAsOf(entry, cancellations!);
  }

  private afterAsOf(entry: number, { column }: HistoryColumns['bookings']): InputError {
    return this.table.fault(entry, column, `cannot be known yet on ${this.asOf!.label}, the day under as_of`);
  }

  /** Takes out of the observation what teaches nothing about demand. `rows` is 0 for a cell without a row. */
  private finish(departure: Draft, rows: Int32Array, layout: MarketLayout): void {
    const { bookings, open, lowest } = departure;
    const classes = layout.classes.length;
    const endedCells = classes * (departure.endedSlices ?? Infinity);
    this.oddities.checkCancellations(departure, rows, classes);
    if (!this.columns.open) open.fill(1);
    deriveLowest(departure, classes);
    for (let cell = 0; cell < rows.length; cell++) {
      if (cell < endedCells) this.oddities.countCell(rows[cell], bookings[cell], open[cell]);
      if (rows[cell] === 0 || cell >= endedCells) open[cell] = lowest[cell] = 0;
      if (open[cell] > 0 || bookings[cell] === 0) continue;
      departure.allBookings ??= bookings.slice();
      bookings[cell] = 0;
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
}
