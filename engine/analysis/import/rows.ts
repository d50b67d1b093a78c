import { isErrorCell } from '../../files/error-cells.js';
import type { Column, Table } from '../../files/table.js';
import { InputError } from '../../support/input-error.js';
import { counted } from '../../support/text.js';

/** A value for each of a table's entries. */
export type PerRow<Value = number> = (entry: number) => Value;

/** One column, or several that are read as one. */
export type Cells = Pick<Column, 'heading' | 'text'>;

export interface LeftOut {
  reason: string;
  rows: number;
  firstRow: number;
}

/** Beyond this share of unreadable rows, the rest is no fair picture of the file. */
const SMALL_SHARE = 0.02;
const LISTED_TEXTS = 5;

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));

export const listed = (texts: readonly string[]): string =>
  texts.slice(0, LISTED_TEXTS).map(quoted).join(', ') + (texts.length > LISTED_TEXTS ? ' and more' : '');

export const describeLeftOut = ({ reason, rows, firstRow }: LeftOut): string =>
  `Left out ${counted(rows, 'row')}: ${reason} (first in row ${firstRow}).`;

/** The rows of an export that are still in use. The others are left out reason by reason, so that each is accounted for. */
export class Rows {
  entries: Int32Array;
  readonly leftOut: LeftOut[] = [];
  readonly notices: string[] = [];
  private readonly unreadable: LeftOut[] = [];
  /** The rows that there were to read, after those that the user did not want. */
  private tried = 0;

  constructor(readonly table: Table) {
    this.entries = new Int32Array(table.length).map((_, entry) => entry);
  }

  /** A value for each entry in use. */
  all(valueOf: PerRow, entries = this.entries): Float64Array {
    return new Float64Array(entries).map(valueOf);
  }

  count(applies: PerRow<boolean>): number {
    return this.entries.reduce((count, entry) => count + Number(applies(entry)), 0);
  }

  /** A column's texts in the rows in use, each once. */
  textsOf(column: Column, applies: PerRow<boolean> = () => true): string[] {
    const used = new Uint8Array(column.texts.length);
    for (const entry of this.entries) if (applies(entry)) used[column.code(entry)] = 1;
    return [...new Set(column.texts.filter((_, code) => used[code]))];
  }

  /** `shown` has the cell that the reason quotes. */
  leaveOut(reason: string, applies: PerRow<boolean>, shown?: Cells): void {
    const first = this.entries.find(applies);
    if (first === undefined) return;
    const kept = this.entries.filter((entry) => !applies(entry));
    this.leftOut.push({
      reason: shown ? `${reason}, such as ${quoted(shown.text(first))}` : reason,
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

  /** Leaves out the rows for which `fails`, and says whether their cell is empty, an error, or just no `kind`. */
  leaveOutUnreadable(cells: Cells, kind: string, fails: PerRow<boolean>): void {
    const earlier = this.leftOut.length;
    this.tried ||= this.entries.length;
    if (!this.entries.some(fails)) return;
    const { heading } = cells;
    this.leaveOut(`${heading} is empty`, (entry) => fails(entry) && cells.text(entry) === '');
    this.leaveOut(
      `${heading} is a spreadsheet's error value`,
      (entry) => fails(entry) && isErrorCell(cells.text(entry)),
      cells,
    );
    this.leaveOut(`${heading} is no ${kind}`, fails, cells);
    this.unreadable.push(...this.leftOut.slice(earlier));
  }

  /** Leaves out the rows whose value is NaN, and gives `valueOf` back. */
  readable(cells: Cells, kind: string, valueOf: PerRow): PerRow {
    this.leaveOutUnreadable(cells, kind, (entry) => Number.isNaN(valueOf(entry)));
    return valueOf;
  }

  /** A warning, if more than a few rows could not be read. */
  warnings(): string[] {
    const count = this.unreadable.reduce((sum, { rows }) => sum + rows, 0);
    if (count <= SMALL_SHARE * this.tried) return [];
    const [{ reason, rows }] = this.unreadable.toSorted((a, b) => b.rows - a.rows);
    const share = Math.round((100 * count) / this.tried);
    return [
      `Warning: ${count} of ${counted(this.tried, 'row')} (${share}%) cannot be read, so demand looks too low. ` +
        `${rows < count ? 'The main cause' : 'The cause'}: ${reason}.`,
    ];
  }
}
