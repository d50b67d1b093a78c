import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { Column, IntList, type WantedColumn } from './column.js';
import { isErrorCell, UNCOMPUTED } from './error-cells.js';
import { Fingerprints } from './fingerprints.js';

export type { Column };

export interface TableOptions {
  /** The file's name, for messages. */
  source?: string;
  /** For a host with little memory. */
  maxWorkbookBytes?: number;
  /** The name of the workbook's sheet to read. */
  sheet?: string;
}

/** Makes several rows of each, under another header. */
export interface Reshaping {
  header: string[];
  expand(record: readonly string[]): string[][];
}

/** What to keep of a file. Positions are those after any `reshaping`. */
export interface Wanted {
  /** By the names under which the table gives them out. */
  columns: Map<string, WantedColumn>;
  /** Columns whose cells need only be told apart. */
  fingerprints?: Map<string, number[]>;
  reshaping?: Reshaping;
  isTotal?(record: readonly string[]): boolean;
}

const isFilled = (cell: string): boolean => cell.trim() !== '';

/** The wanted columns of a file. Its entries are the rows below the header that are not empty. */
export class Table {
  readonly notices: string[] = [];
  /** Where it is from a workbook. `alike` are the other sheets with its header. */
  sheet?: { name: string; from1904: boolean; alike: string[] };
  /** The entries that `Wanted.isTotal` marked. */
  readonly totals = new Set<number>();
  readonly fingerprints = new Map<string, Fingerprints>();
  private readonly named = new Map<string, Column>();
  private columns: Column[];
  private rows = new IntList();

  constructor(
    private readonly header: readonly string[],
    private readonly wanted: Wanted,
    /** Whether 1.234 is surely not a thousand: true of a workbook, and where commas separate. */
    readonly pointIsDecimal: boolean,
    readonly source?: string,
  ) {
    const headings = wanted.reshaping?.header ?? header;
    for (const [name, positions] of wanted.fingerprints ?? [])
      this.fingerprints.set(name, new Fingerprints(positions));
    for (const [name, column] of wanted.columns)
      this.named.set(name, new Column(headings[column.position].trim(), column));
    this.columns = [...this.named.values()];
  }

  get length(): number {
    return this.rows.length;
  }

  /** An optional column without any value counts as missing. */
  optional(name: string): Column | undefined {
    const column = this.named.get(name);
    return column?.texts.some(isFilled) ? column : undefined;
  }

  has(name: string): boolean {
    return this.named.has(name);
  }

  required(name: string): Column {
    return this.named.get(name)!;
  }

  /** An entry's row in the file, counted from 1 as a spreadsheet does. */
  row(entry: number): number {
    return this.rows.values[entry];
  }

  add(record: readonly string[], row: number): void {
    const { header } = this;
    const { reshaping } = this.wanted;
    if (!record.some(isFilled)) return;
    if (this.repeatsHeader(record)) {
      if (this.notices.length < 3) this.notices.push(`Row ${row} repeats the header and is left out.`);
      return;
    }
    if (record.length > header.length && record.slice(header.length).some(isFilled)) {
      const message = `has ${record.length} fields and the header ${header.length}; put quotes around a value that holds the separator`;
      throw new InputError([{ field: `row ${row}`, message }], this.source);
    }
    if (reshaping) for (const part of reshaping.expand(record)) this.keep(part, row);
    else this.keep(record, row);
  }

  private repeatsHeader(record: readonly string[]): boolean {
    const { header, columns } = this;
    if (this.wanted.reshaping) return header.every((cell, position) => record[position] === cell);
    for (const { wanted } of columns) if (record[wanted.position] !== header[wanted.position]) return false;
    return true;
  }

  private keep(record: readonly string[], row: number): void {
    if (this.length === LIMITS.tableRows)
      throw new InputError(`has more rows than the limit of ${LIMITS.tableRows}`, this.source);
    if (this.wanted.isTotal?.(record)) this.totals.add(this.length);
    this.rows.push(row);
    for (const column of this.columns) column.add(record[column.wanted.position] ?? '');
    for (const fingerprints of this.fingerprints.values()) fingerprints.add(record);
  }

  /** Whether a row of the file makes several entries. */
  get reshaped(): boolean {
    return this.wanted.reshaping !== undefined;
  }

  /** Refuses formulas that a program wrote without their values: they are not empty cells. */
  checkFormulas(): void {
    for (const column of this.columns) {
      const code = column.texts.indexOf(UNCOMPUTED);
      if (code < 0 || column.wanted.mostTexts !== undefined) continue;
      const message = `${column.heading} is a formula without a stored value; open the workbook in a spreadsheet, recalculate and save it`;
      throw new InputError([{ field: `row ${this.row(column.firstEntry(code))}`, message }], this.source);
    }
  }

  /** Forgets all other entries. Columns that were handed out before are stale. */
  keepOnly(entries: Int32Array): void {
    const rows = new IntList();
    for (const entry of entries) rows.push(this.row(entry));
    this.rows = rows;
    for (const [name, column] of this.named) this.named.set(name, column.only(entries));
    this.columns = [...this.named.values()];
  }

  /** The error for a cell, as in: row 7: open "2" must be at most 1. */
  fault(entry: number, column: Column, complaint: string): InputError {
    const text = column.text(entry);
    const cause = isErrorCell(text) ? "is a spreadsheet's error value; mend its formula" : complaint;
    const message = `${column.heading} ${JSON.stringify(text.slice(0, 60))} ${cause}`;
    return new InputError([{ field: `row ${this.row(entry)}`, message }], this.source);
  }

  /** The error for the first cell that holds one of a column's texts. */
  faultOfText(code: number, column: Column, complaint: string): InputError {
    return this.fault(column.firstEntry(code), column, complaint);
  }
}
