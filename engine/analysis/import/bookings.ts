import { readDays } from '../../files/dates.js';
import type { Bytes } from '../../files/decode.js';
import type { ReadOptions } from '../../files/history/history.js';
import { readNumbers, readPrices } from '../../files/numbers.js';
import { readTable } from '../../files/read-table.js';
import type { Column, Table } from '../../files/table.js';
import { InputError } from '../../support/input-error.js';
import { counted } from '../../support/text.js';

/** The columns of a list of bookings, by their headings. One of `lead` and `booked` is needed. */
export interface BookingColumns {
  departure: string;
  lead?: string;
  booked?: string;
  price: string;
  class?: string;
}

export interface LeftOut {
  reason: string;
  rows: number;
  firstRow: number;
}

/** A list of bookings, from which rows are left out reason by reason. */
export class Bookings {
  readonly dated: boolean;
  readonly leftOut: LeftOut[] = [];
  /** The table's entries that are still in use. */
  entries: Int32Array;
  readonly day: (entry: number) => number;
  readonly lead: (entry: number) => number;
  readonly price: (entry: number) => number;

  static async read(bytes: Bytes, columns: BookingColumns, options: ReadOptions): Promise<Bookings> {
    const named = (...names: (string | undefined)[]): string[] => names.filter((name) => name !== undefined);
    const { departure, lead, booked, price } = columns;
    const wanted = {
      required: named(departure, lead ?? booked, price, columns.class),
      dated: named(departure, booked),
    };
    const table = await readTable(bytes, wanted, options);
    return new Bookings(table, columns, options);
  }

  private constructor(
    readonly table: Table,
    columns: BookingColumns,
    { dates, decimal }: ReadOptions,
  ) {
    this.entries = new Int32Array(table.length).map((_, entry) => entry);
    const departure = table.required(columns.departure);
    const timing = table.required(columns.lead ?? columns.booked!);
    const price = table.required(columns.price);
    const [{ dated, days }, booked] = readDays(
      table,
      columns.lead === undefined ? [departure, timing] : [departure],
      dates,
    );
    this.dated = dated;
    this.day = this.readable(departure, days, dated ? 'date' : 'whole number');
    if (booked) {
      if (booked.dated !== dated)
        throw table.fault(
          0,
          timing,
          `and ${departure.heading} must both be dates; for a number of days, use --lead`,
        );
      const bookedOn = this.readable(timing, booked.days, 'date');
      this.lead = (entry) => this.day(entry) - bookedOn(entry);
    } else this.lead = this.readable(timing, readNumbers(table, timing, decimal), 'number of days');
    this.price = this.readable(price, readPrices(table, price, decimal), 'amount');
    this.leaveOut('booked after the departure', (entry) => this.lead(entry) < 0);
    this.leaveOut('the price is negative', (entry) => this.price(entry) < 0);
  }

  /** A value for each entry in use. */
  all(valueOf: (entry: number) => number): Float64Array {
    return Float64Array.from(this.entries).map(valueOf);
  }

  /** `shown` is the column whose first such value the reason quotes. */
  leaveOut(reason: string, applies: (entry: number) => boolean, shown?: Column): void {
    const first = this.entries.find(applies);
    if (first === undefined) return;
    const kept = this.entries.filter((entry) => !applies(entry));
    this.leftOut.push({
      reason: shown ? `${reason}, such as ${JSON.stringify(shown.text(first).slice(0, 40))}` : reason,
      rows: this.entries.length - kept.length,
      firstRow: this.table.row(first),
    });
    this.entries = kept;
    if (kept.length === 0)
      throw new InputError(
        `has no row to use. ${this.leftOut.map(describeLeftOut).join(' ')}`,
        this.table.source,
      );
  }

  private readable(column: Column, values: Float64Array, kind: string): (entry: number) => number {
    const valueOf = (entry: number): number => values[column.code(entry)];
    this.leaveOut(`${column.heading} is empty`, (entry) => column.text(entry) === '');
    this.leaveOut(`${column.heading} is no ${kind}`, (entry) => Number.isNaN(valueOf(entry)), column);
    return valueOf;
  }
}

export const describeLeftOut = ({ reason, rows, firstRow }: LeftOut): string =>
  `Left out ${counted(rows, 'row')}: ${reason} (first in row ${firstRow}).`;
