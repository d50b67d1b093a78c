import { InputError } from '../support/input-error.js';
import { LIMITS } from '../support/limits.js';
import { unmarked } from './csv.js';
import { positionsOf } from './header.js';
import { withoutTime } from './time-of-day.js';

/** Whole numbers, appended one by one. */
class IntList {
  length = 0;
  values = new Int32Array(1024);

  push(value: number): void {
    if (this.length === this.values.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }
}

/**
 * A column as its distinct texts and a code for each row. That is small, and lets the whole column decide
 * how its dates and numbers are spelled after a single pass over the file.
 */
export class Column {
  readonly texts: string[] = [];
  private readonly codes = new IntList();
  private readonly known = new Map<string, number>();
  private lastCell?: string;
  private lastCode = 0;

  constructor(
    readonly heading: string,
    readonly position: number,
    private readonly shorten?: (cell: string) => string,
  ) {}

  add(cell: string): void {
    if (cell !== this.lastCell) {
      this.lastCell = cell;
      const kept = this.shorten?.(cell) ?? cell;
      this.lastCode = this.known.get(kept) ?? this.learn(kept);
    }
    this.codes.push(this.lastCode);
  }

  /** The index in `texts` of an entry. */
  code(entry: number): number {
    return this.codes.values[entry];
  }

  text(entry: number): string {
    return this.texts[this.code(entry)];
  }

  /** The same column with only these entries, and only their texts. */
  only(entries: Int32Array): Column {
    const kept = new Column(this.heading, this.position);
    const codes = new Int32Array(this.texts.length).fill(-1);
    for (const entry of entries) {
      const code = this.code(entry);
      if (codes[code] < 0) codes[code] = kept.texts.push(this.texts[code]) - 1;
      kept.codes.push(codes[code]);
    }
    return kept;
  }

  private learn(cell: string): number {
    // A slice would keep its whole piece of the file in memory; this one is cut from a copy.
    const copy = ` ${cell}`.slice(1);
    this.known.set(copy, this.texts.length);
    return this.texts.push(unmarked(copy.trim().normalize())) - 1;
  }
}

export interface ColumnNames {
  required: readonly string[];
  optional?: readonly string[];
  /** Columns of dates lose their times at once, or every row would have a text of its own. */
  dated?: readonly string[];
}

export interface TableOptions {
  /** The file's name, for messages. */
  source?: string;
  /** For a host with little memory. */
  maxWorkbookBytes?: number;
}

const isFilled = (cell: string): boolean => cell.trim() !== '';

/** The wanted columns of a file. Its entries are the rows below the header that are not empty. */
export class Table {
  readonly notices: string[] = [];
  private readonly named = new Map<string, Column>();
  private columns: Column[];
  private rows = new IntList();

  constructor(
    private readonly header: readonly string[],
    { required, optional = [], dated = [] }: ColumnNames,
    /** Whether 1.234 is surely not a thousand: true of a workbook, and where commas separate. */
    readonly pointIsDecimal: boolean,
    readonly source?: string,
  ) {
    for (const name of [...required, ...optional]) {
      const [position, another] = positionsOf(name, header);
      if (another !== undefined)
        throw new InputError(
          `columns ${position + 1} and ${another + 1} are both "${name}"; rename one`,
          source,
        );
      if (position !== undefined)
        this.named.set(
          name,
          new Column(header[position].trim(), position, dated.includes(name) ? withoutTime : undefined),
        );
    }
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
    if (columns.every(({ position }) => record[position] === header[position])) {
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
    for (const column of columns) column.add(record[column.position] ?? '');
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
    const message = `${column.heading} ${JSON.stringify(column.text(entry).slice(0, 60))} ${complaint}`;
    return new InputError([{ field: `row ${this.row(entry)}`, message }], this.source);
  }

  /** The error for the first cell that holds one of a column's texts. */
  faultOfText(code: number, column: Column, complaint: string): InputError {
    let entry = 0;
    while (column.code(entry) !== code) entry++;
    return this.fault(entry, column, complaint);
  }
}
