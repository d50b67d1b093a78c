import { isErrorCell } from '../../files/error-cells.js';
import type { Column, Table } from '../../files/table.js';
import { sum } from '../../support/sum.js';
import { counted } from '../../support/text.js';
import { Refusal, type Remedy } from './suspicion.js';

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
/** Fewer rows are an example, of which any share may be wrong. */
const LEAST_JUDGED = 3;
const LISTED_TEXTS = 5;

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));

export const listed = (texts: readonly string[]): string =>
  texts.slice(0, LISTED_TEXTS).map(quoted).join(', ') + (texts.length > LISTED_TEXTS ? ' and more' : '');

export const describeLeftOut = ({ reason, rows, firstRow }: LeftOut): string =>
  `Left out ${counted(rows, 'row')}: ${reason} (first in row ${firstRow}).`;

/** The likely cause, should a fault concern most rows, and the options that would mend it. */
export interface Advice {
  cause?: string;
  remedy?: Remedy;
}

/** The rows of an export that are still in use. The others are left out reason by reason, so that each is accounted for. */
export class Rows {
  entries: Int32Array;
  readonly leftOut: LeftOut[] = [];
  readonly notices: string[] = [];
  private readonly unreadable: LeftOut[] = [];
  /** The rows that were left out for a fault, and not at the user's wish. */
  private readonly faulty: (LeftOut & Advice)[] = [];
  /** The rows that there were to read, after those that the user did not want. */
  private tried = 0;

  constructor(readonly table: Table) {
    this.entries = new Int32Array(table.length).map((_, entry) => entry);
  }

  /** The rows of the file that are in use. One of a wide file makes many entries, and is in use while any of them is. */
  get used(): number {
    const { table, entries } = this;
    if (!table.reshaped) return entries.length;
    return entries.reduce(
      (count, entry, at) => count + Number(at === 0 || table.row(entry) !== table.row(entries[at - 1])),
      0,
    );
  }

  /** 1 for each entry in use. */
  inUse(): Uint8Array {
    const flags = new Uint8Array(this.table.length);
    for (const entry of this.entries) flags[entry] = 1;
    return flags;
  }

  /** A value for each entry in use. */
  all(valueOf: PerRow, entries = this.entries): Float64Array {
    const values = new Float64Array(entries.length);
    for (let at = 0; at < entries.length; at++) values[at] = valueOf(entries[at]);
    return values;
  }

  count(applies: PerRow<boolean>): number {
    const { entries } = this;
    let count = 0;
    for (let at = 0; at < entries.length; at++) if (applies(entries[at])) count++;
    return count;
  }

  /** A column's texts in the rows in use, each once. */
  textsOf(column: Column, applies: PerRow<boolean> = () => true): string[] {
    const used = new Uint8Array(column.texts.length);
    for (const entry of this.entries) if (applies(entry)) used[column.code(entry)] = 1;
    return [...new Set(column.texts.filter((_, code) => used[code]))];
  }

  /** `shown` has the cell that the reason quotes. */
  leaveOut(reason: string, applies: PerRow<boolean>, shown?: Cells): void {
    this.take(reason, applies, shown);
    if (this.entries.length === 0) throw this.refusal('has no row to use');
  }

  /** Leaves out rows that something is wrong with. */
  leaveOutFaulty(reason: string, applies: PerRow<boolean>, advice: Advice = {}, shown?: Cells): void {
    this.tried ||= this.entries.length;
    const leftOut = this.take(reason, applies, shown);
    if (leftOut) this.faulty.push({ ...leftOut, ...advice });
    if (this.entries.length === 0) throw this.refusal('has no row to use');
  }

  /** What is left of such a file is no history of its market. */
  refuseIfMostAreFaulty(): void {
    const count = sum(this.faulty.map(({ rows }) => rows));
    if (2 * count > this.tried && this.tried >= LEAST_JUDGED)
      throw this.refusal(`cannot be imported, since ${count} of its ${this.tried} rows would be left out`);
  }

  private refusal(complaint: string): Refusal {
    const [main] = this.faulty.toSorted((a, b) => b.rows - a.rows);
    const advice: Advice = main && 4 * main.rows >= this.tried ? main : {};
    const message = [`${complaint}.`, ...this.leftOut.map(describeLeftOut), advice.cause ?? ''];
    return new Refusal(message.join(' ').trim(), this.table.source, advice.remedy);
  }

  private take(reason: string, applies: PerRow<boolean>, shown?: Cells): LeftOut | undefined {
    const { entries } = this;
    let length = 0;
    while (length < entries.length && !applies(entries[length])) length++;
    if (length === entries.length) return undefined;
    const first = entries[length];
    const [kept, usedBefore] = [entries.slice(), this.used];
    for (let at = length + 1; at < entries.length; at++)
      if (!applies(entries[at])) kept[length++] = entries[at];
    this.entries = kept.subarray(0, length);
    const leftOut = {
      reason: shown ? `${reason}, such as ${quoted(shown.text(first))}` : reason,
      rows: entries.length - length,
      firstRow: this.table.row(first),
    };
    const wholeRows = usedBefore - this.used;
    if (wholeRows > 0) this.leftOut.push({ ...leftOut, rows: wholeRows });
    else
      this.notices.push(
        `Left out ${counted(leftOut.rows, 'figure')}: ${leftOut.reason} (first in row ${leftOut.firstRow}).`,
      );
    return leftOut;
  }

  /** Leaves out the rows for which `fails`, and says whether their cell is empty, an error, or just no `kind`. */
  leaveOutUnreadable(cells: Cells, kind: string, fails: PerRow<boolean>, advice?: Advice): void {
    const earlier = this.faulty.length;
    this.tried ||= this.entries.length;
    if (!this.entries.some(fails)) return;
    const { heading } = cells;
    this.leaveOutFaulty(`${heading} is empty`, (entry) => fails(entry) && cells.text(entry) === '');
    this.leaveOutFaulty(
      `${heading} is a spreadsheet's error value`,
      (entry) => fails(entry) && isErrorCell(cells.text(entry)),
      {},
      cells,
    );
    this.leaveOutFaulty(`${heading} is no ${kind}`, fails, advice, cells);
    this.unreadable.push(...this.faulty.slice(earlier));
  }

  /** Leaves out the rows whose value is NaN, and gives `valueOf` back. */
  readable(cells: Cells, kind: string, valueOf: PerRow, advice?: Advice): PerRow {
    this.leaveOutUnreadable(cells, kind, (entry) => Number.isNaN(valueOf(entry)), advice);
    return valueOf;
  }

  /** A warning, if more than a few rows could not be read. */
  warnings(): string[] {
    const count = sum(this.unreadable.map(({ rows }) => rows));
    if (count <= SMALL_SHARE * this.tried) return [];
    const [{ reason, rows }] = this.unreadable.toSorted((a, b) => b.rows - a.rows);
    const share = Math.round((100 * count) / this.tried);
    return [
      `Warning: ${count} of ${counted(this.tried, 'row')} (${share}%) cannot be read, so demand looks too low. ` +
        `${rows < count ? 'The main cause' : 'The cause'}: ${reason}.`,
    ];
  }
}
