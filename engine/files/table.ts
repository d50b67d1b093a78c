import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { Column, IntList, type WantedColumn } from './column.js';
import { isErrorCell, UNCOMPUTED } from './error-cells.js';

export type { Column };

export interface TableOptions {
  /** The file's name, for messages. */
  source?: string;
  /** For a host with little memory. */
  maxWorkbookBytes?: number;
  /** The name of the workbook's sheet to read. */
  sheet?: string;
}

/** What to keep of a file. */
export interface Wanted {
  /** By the names under which the table gives them out. */
  columns: Map<string, WantedColumn>;
}

const isFilled = (cell: string): boolean => cell.trim() !== '';

/** The wanted columns of a file. Its entries are the rows below the header that are not empty. */
export class Table {
  readonly notices: string[] = [];
  /** Where it is from a workbook. `alike` are the other sheets with its header. */
  sheet?: { name: string; from1904: boolean; alike: string[] };
  private readonly named = new Map<string, Column>();
  private columns: Column[];
  private rows = new IntList();

  constructor(
    private readonly header: readonly string[],
    wanted: Wanted,
    /** Whether 1.234 is surely not a thousand: true of a workbook, and where commas separate. */
    readonly pointIsDecimal: boolean,
    readonly source?: string,
  ) {
    for (const [name, column] of wanted.columns)
      this.named.set(name, new Column(header[column.position].trim(), column));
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
    const { header, columns } = this;
    if (!record.some(isFilled)) return;
    if (columns.every(({ wanted: { position } }) => record[position] === header[position])) {
      if (this.notices.length < 3) this.notices.push(`Row ${row} repeats the header and is left out.`);
      return;
    }
    if (record.length > header.length && record.slice(header.length).some(isFilled)) {
      const message = `has ${record.length} fields and the header ${header.length}; put quotes around a value that holds the separator`;
      throw new InputError([{ field: `row ${row}`, message }], this.source);
    }
    if (this.length === LIMITS.tableRows)
      throw new InputError(`has more rows than the limit of ${LIMITS.tableRows}`, this.source);
    this.rows.push(row);
    for (const column of columns) column.add(record[column.wanted.position] ?? '');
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
