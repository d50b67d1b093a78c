import { parseDate } from '../dates.js';
import { filled, HEADER_ROWS, type HeaderPlace, type Readings } from '../header.js';
import { parseNumber, withoutCurrency } from '../numbers.js';
import { HEADINGS, wordsOf } from './headings.js';

const SERIAL = /^[345]\d{4}(?:[.,]\d+)?$/;
const MOST_COLUMNS = 200;
/** Contents are judged by this many cells, spread over the rows at hand. */
const JUDGED_CELLS = 40;

/** A column as the first rows of its file show it. */
export interface SampleColumn {
  heading: string;
  position: number;
  /** `wordsOf` the heading. */
  words: string;
  /** One for each row. */
  cells: string[];
  /** The texts that are not empty, each once. */
  distinct: string[];
}

/** What stands in a cell that has no value. */
export const isBlank = (text: string): boolean =>
  /^(?:|-+|null|none|n\/?a|nan|nat|\\n|0000-00-00|1899-12-3[01]|1900-01-01|9999-12-31)$/i.test(text);

/** What systems write for no date: zeros, or the first or last day that they know, spelled out or as a spreadsheet's number. */
export const isNoDate = (text: string): boolean =>
  isBlank(text) ||
  /^(?:[0/.: -]+|-1|[12]|25569|73050|2958465|false|no|(?:0001|1900|1970|2099|9999)\d{4})(?:\.0+)?$/i.test(
    text,
  ) ||
  /(?:^|[-/. ])(?:000[01]|1753|1899|190[014]|1969|1970|2099|2100|2999|3000|4712|9999)(?:$|[-/. T])/.test(
    text,
  );

/** The days of some lists of cells, in the order of day and month that reads the most of them. NaN where there is none. */
export function daysOfSample(lists: readonly (readonly string[])[]): number[][] {
  const texts = [...new Set(lists.flat())].filter((text) => /\d/.test(text) && !isNoDate(text));
  const [dayFirst, monthFirst] = (['day-first', 'month-first'] as const).map(
    (order) =>
      new Map(
        texts.map((text) => [text, SERIAL.test(text) ? Math.floor(anyDate(text)) : parseDate(text, order)]),
      ),
  );
  const countRead = (days: Map<string, number>): number => [...days.values()].filter(Number.isFinite).length;
  const days = countRead(monthFirst) > countRead(dayFirst) ? monthFirst : dayFirst;
  return lists.map((cells) => cells.map((text) => days.get(text) ?? NaN));
}

export function anyNumber(text: string): number {
  const amount = withoutCurrency(text);
  const value = parseNumber(amount, 'point');
  return Number.isNaN(value) ? parseNumber(amount, 'comma') : value;
}

export function anyDate(text: string): number {
  const serial = SERIAL.test(text);
  const day = parseDate(text, 'day-first');
  return serial ? anyNumber(text) - 25_573 : Number.isNaN(day) ? parseDate(text, 'month-first') : day;
}

/** Whether nearly all of a column's values pass a test. A few may be totals or slips. */
export function mostly(
  { distinct }: Pick<SampleColumn, 'distinct'>,
  passes: (text: string) => boolean,
): boolean {
  const step = Math.ceil(distinct.length / JUDGED_CELLS);
  const judged = distinct.filter((_, index) => index % step === 0);
  return judged.length > 0 && judged.filter(passes).length >= 0.65 * judged.length;
}

export const holdsDates = (column: Pick<SampleColumn, 'distinct'>): boolean =>
  mostly(column, (text) => Number.isFinite(anyDate(text)));

export const holdsNumbers = (column: SampleColumn): boolean =>
  mostly(column, (text) => Number.isFinite(anyNumber(text)));

/** Names with no numbers among them, above a row as wide, are a header. Familiar names settle it among several. */
function headerScore(record: readonly string[], next: readonly string[] | undefined): number {
  const cells = filled(record).slice(0, MOST_COLUMNS);
  const names = cells.filter((cell) => !/^\W*\d[^\p{L}]*$|\d[-/.:]\d/u.test(cell.slice(0, 40)));
  if (cells.length < 2 || names.length < 0.8 * cells.length) return 0;
  const patterns = Object.values(HEADINGS);
  const familiar = names.map(wordsOf).filter((words) => patterns.some((pattern) => pattern.test(words)));
  return Math.min(names.length, next?.length ?? 0) + 3 * familiar.length;
}

/** Where the header of a file seems to be, when nothing is known of its columns. */
export function guessHeader(readings: Readings): HeaderPlace {
  let best = { reading: 0, row: 0, score: -1 };
  for (const [reading, records] of readings.entries()) {
    const rows = [...records.keys()]
      .slice(0, HEADER_ROWS + 1)
      .filter((row) => filled(records[row]).length > 0);
    for (const [index, row] of rows.entries()) {
      const score = headerScore(records[row], records[rows[index + 1]]);
      if (score > best.score) best = { reading, row, score };
    }
  }
  return best;
}

export const rowsBelow = (readings: Readings, { reading, row }: HeaderPlace): string[][] =>
  readings[reading].slice(row + 1).filter((record) => filled(record).length > 0);

/** The columns that have a heading. */
export function sampleColumns(readings: Readings, place: HeaderPlace): SampleColumn[] {
  const rows = rowsBelow(readings, place);
  return readings[place.reading][place.row].slice(0, MOST_COLUMNS).flatMap((cell, position) => {
    const heading = cell.trim();
    if (heading === '') return [];
    const cells = rows.map((record) => record[position]?.trim().slice(0, 200) ?? '');
    const distinct = [...new Set(cells)].filter((text) => !isBlank(text));
    return [{ heading, position, words: wordsOf(heading), cells, distinct }];
  });
}
