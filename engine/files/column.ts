import { unmarked } from './csv.js';

/** Whole numbers, appended one by one. */
export class IntList {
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

export interface WantedColumn {
  position: number;
  /** The part of a cell to keep. A date loses its time at once, or every row would have a text of its own. */
  shorten?(cell: string): string;
  /** Marks a column that is only glanced at: texts past this many count as the last, and no cell is an error. */
  mostTexts?: number;
  /** Is told of each new text, with the counts so far, and may refuse the column before it fills the memory. */
  onText?(texts: number, rows: number): void;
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
    readonly wanted: WantedColumn,
  ) {}

  add(cell: string): void {
    if (cell !== this.lastCell) {
      this.lastCell = cell;
      const kept = this.wanted.shorten?.(cell) ?? cell;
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

  /** The first entry that has one of the texts. */
  firstEntry(code: number): number {
    return this.codes.values.indexOf(code);
  }

  /** A function of an entry's text, worked out once for each distinct one. */
  map<Value>(valueOf: (text: string) => Value): (entry: number) => Value {
    const values = this.texts.map((text) => valueOf(text));
    return (entry) => values[this.code(entry)];
  }

  /** Takes the texts that stand for no value as empty cells. */
  blank(isNoValue: (text: string) => boolean): void {
    for (const [code, text] of this.texts.entries()) if (isNoValue(text)) this.texts[code] = '';
  }

  /** The same column with only these entries, and only their texts. */
  only(entries: Int32Array): Column {
    const kept = new Column(this.heading, this.wanted);
    const codes = new Int32Array(this.texts.length).fill(-1);
    for (const entry of entries) {
      const code = this.code(entry);
      if (codes[code] < 0) codes[code] = kept.texts.push(this.texts[code]) - 1;
      kept.codes.push(codes[code]);
    }
    return kept;
  }

  private learn(cell: string): number {
    if (this.texts.length === this.wanted.mostTexts) return this.texts.length - 1;
    this.wanted.onText?.(this.texts.length + 1, this.codes.length + 1);
    // A slice would keep its whole piece of the file in memory; this one is cut from a copy.
    const copy = ` ${cell}`.slice(1);
    this.known.set(copy, this.texts.length);
    return this.texts.push(unmarked(copy.trim().normalize())) - 1;
  }
}
