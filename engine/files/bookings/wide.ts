/* Booking curves as a pivot table has them: a row for each departure, and a column for each day before it. */
import { LIMITS } from '../../support/limits.js';
import { filled, HEADER_ROWS, type HeaderPlace, type Readings } from '../header.js';
import type { Reshaping } from '../table.js';
import { Growth } from './growth.js';
import { wordsOf } from './headings.js';
import { anyNumber, daysOfSample, isBlank, rowsBelow } from './sample.js';

/** The headings of the two columns that take the place of all those of days. */
export const LONG_HEADINGS = { when: 'day of the curve', total: 'total of the curve' };

const LEAST_DAYS = 3;
const SAMPLED_CELLS = 20_000;
/** 7, -7, D-7, dtd_7, "7 days before", or X7 and X.7 as R renames them. */
const NUMBERED = /^(\D{0,30}?)(\d{1,4})(?:\.0)?(\D{0,30})$/;
/** The last column of a curve often has a name of its own. */
const DAY_ZERO =
  /^(?:final(?: \w+)?|(?:flown|boarded) pax|boarded|actuals?|dod|day of departure|on the day|same day|day 0|0|d)$/;
const WEEKS = /^[^\p{L}]*(?:w|wk|wks|weeks?|wochen?|semaines?|semanas?)(?!\p{L})/iu;

interface DayColumn {
  position: number;
  /** The days before departure, or the date. */
  text: string;
  /** Rises with time. */
  order: number;
}

export interface WideLayout extends HeaderPlace {
  /** Earliest first. */
  days: DayColumn[];
  /** Whether the headings are dates of snapshots, and not days before departure. */
  dated: boolean;
  /** What the figures do as departure nears: they add up, go up and down as each day's sales do, or run down. */
  figures: 'totals' | 'sales' | 'falling';
}

/** A count has no decimals, so 1.040 and 1,040 are above a thousand. */
const ungrouped = (text: string): string =>
  /^[1-9]\d?[.,](?!000)\d{3}$/.test(text) ? text.replace(/[.,]/, '') : text;

const cellAt = (record: readonly string[], position: number): string =>
  ungrouped(record[position]?.trim() ?? '');

/** The largest set of headings that differ only by a number. */
function numberedColumns(header: readonly string[]): DayColumn[] {
  const byWording = new Map<string, DayColumn[]>();
  for (const [position, cell] of header.entries()) {
    const [, before, digits, after] = NUMBERED.exec(cell.trim().normalize('NFKC')) ?? [];
    if (digits === undefined) continue;
    const days = Number(digits) * (WEEKS.test(before) || WEEKS.test(after) ? 7 : 1);
    const wording = `${before} ${after}`.toLowerCase().replaceAll(/s\b|[^\p{L}]/gu, '');
    if (days >= LIMITS.days) continue;
    const column = { position, text: String(days), order: -days };
    if (!byWording.get(wording)?.push(column)) byWording.set(wording, [column]);
  }
  const columns = [...byWording.values()].sort((a, b) => b.length - a.length)[0] ?? [];
  const position = header.findIndex((cell) => DAY_ZERO.test(wordsOf(cell)));
  const lacksZero = columns.length >= LEAST_DAYS && position >= 0 && columns.every(({ order }) => order < 0);
  return lacksZero ? [...columns, { position, text: '0', order: 0 }] : columns;
}

function datedColumns(header: readonly string[]): DayColumn[] {
  const [days] = daysOfSample([header.map((cell) => cell.trim())]);
  return header.flatMap((text, position) =>
    Number.isNaN(days[position]) ? [] : [{ position, text, order: days[position] }],
  );
}

function dayColumns(header: readonly string[]): Pick<WideLayout, 'days' | 'dated'> | undefined {
  const numbered = numberedColumns(header);
  const dated = numbered.length < LEAST_DAYS;
  const days = dated ? datedColumns(header) : numbered;
  const taken = new Set(days.map(({ position }) => position));
  const others = header.filter((_, position) => !taken.has(position));
  const isHeader = others.length > 0 && others.every((cell) => !/^\W*\d[^\p{L}]*$/u.test(cell.slice(0, 40)));
  if (days.length < LEAST_DAYS || !isHeader || new Set(days.map(({ order }) => order)).size < days.length)
    return undefined;
  return { days: days.sort((a, b) => a.order - b.order), dated };
}

function figuresOf(rows: readonly string[][], days: readonly DayColumn[]): WideLayout['figures'] | undefined {
  const growth = new Growth();
  let [cells, counts] = [0, 0];
  for (const record of rows.slice(0, Math.ceil(SAMPLED_CELLS / days.length))) {
    const figures = days
      .map(({ position }) => cellAt(record, position))
      .filter((text) => !isBlank(text))
      .map(anyNumber);
    cells += figures.length;
    counts += figures.filter(Number.isInteger).length;
    // Days that are still to come may be filled with zeros.
    const last = figures.findLastIndex((figure) => figure > 0);
    for (let at = 1; at <= last; at++) growth.add(figures[at - 1], figures[at], at, at > 1);
  }
  if (cells === 0 || counts < 0.8 * cells) return undefined;
  if (growth.isOfTotals || growth.fall === 0) return 'totals';
  return growth.fall > 3 * growth.rise ? 'falling' : 'sales';
}

/** The first row that heads columns of days with counts below them. */
export function findWideLayout(readings: Readings): WideLayout | undefined {
  for (const [reading, records] of readings.entries()) {
    const rows = [...records.keys()]
      .slice(0, HEADER_ROWS)
      .filter((row) => filled(records[row]).length >= LEAST_DAYS);
    for (const row of rows) {
      const found = dayColumns(records[row]);
      const figures = found && figuresOf(rowsBelow(readings, { reading, row }), found.days);
      if (figures) return { reading, row, ...found, figures };
      // Below a row of figures no header is to come.
      if (records[row].filter((cell) => /^\s*\d+\s*$/.test(cell)).length >= LEAST_DAYS) break;
    }
  }
  return undefined;
}

/** Lays each row out as one for each of its days, with the running total. */
export function lengthening(readings: Readings, { reading, row, days, figures }: WideLayout): Reshaping {
  const header = readings[reading][row];
  const taken = new Set(days.map(({ position }) => position));
  const kept = [...header.keys()].filter((position) => !taken.has(position));
  const unnamed = header[0].trim() === '' && !header.some((cell) => /^\s*departure\s*$/i.test(cell));
  return {
    header: [
      ...kept.map((position) => (position === 0 && unnamed ? 'departure' : header[position])),
      LONG_HEADINGS.when,
      LONG_HEADINGS.total,
    ],
    expand(record) {
      const shared = kept.map((position) => record[position] ?? '');
      let sum = 0;
      return days.flatMap(({ position, text }) => {
        const cell = cellAt(record, position);
        if (isBlank(cell)) return [];
        const adds = figures === 'sales' && Number.isFinite(anyNumber(cell));
        return [[...shared, text, adds ? String((sum += anyNumber(cell))) : cell]];
      });
    },
  };
}

/** The first rows of a wide file as they are once it is laid out, with the header in its place. */
export function lengthened(readings: Readings, layout: WideLayout): Readings {
  const { header, expand } = lengthening(readings, layout);
  const rows = rowsBelow(readings, layout)
    .slice(0, 400)
    .flatMap((record) => expand(record).slice(-3));
  const above = Array.from({ length: layout.row }, (): string[] => []);
  return readings.map((_, reading) => (reading === layout.reading ? [...above, header, ...rows] : []));
}
