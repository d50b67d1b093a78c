import { optionName } from '../support/option-name.js';
import { monthOf } from './month-names.js';
import { parseNumber } from './numbers.js';
import type { Column, Table } from './table.js';
import { withoutTime } from './time-of-day.js';

export const DATE_ORDERS = ['day-first', 'month-first', 'year-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DAY_MILLISECONDS = 86_400_000;
/** Days count from this Monday, so that a day's remainder by 7 is its weekday. */
export const FIRST_MONDAY = Date.UTC(1970, 0, 5);
/** Words that stand among the parts of a date, and endings of its day: 4th of March, 4 d’abril del 2026, 4 марта 2026 г. */
const FILLERS =
  /(?<=\d)(?:(?:st|nd|rd|th|er|\.?o|:[ae])\b|°|-?го)| (?:of|del?)(?= )|(?<= )d['’]|(?<=\d) ?(?:г|года|r|roku)\.?$/g;
/** A spreadsheet's numbers for the years 1982 to 2064. */
const SERIALS = { least: 30_000, most: 60_000, firstMonday: 25_573, daysTo1904: 1462 };

export const isoDate = (day: number): string =>
  new Date(FIRST_MONDAY + day * DAY_MILLISECONDS).toISOString().slice(0, 10);

/** The day of a year as it is written, a month and a day of that month, or NaN. */
export function dayOf(yearText: string, month: number, day: number): number {
  if (!/^(?:\d\d|[12]\d{3})$/.test(yearText)) return NaN;
  const year = Number(yearText);
  const date = new Date(Date.UTC(year >= 100 ? year : year + (year < 70 ? 2000 : 1900), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? (date.getTime() - FIRST_MONDAY) / DAY_MILLISECONDS : NaN;
}

/** A weekday takes up to three words before the date, as in "søndag den", or one after it, where it is no month. */
function withoutWeekday(parts: string[]): string[] {
  const isWord = (part: string): boolean => /^[\p{L}\p{M}]+$/u.test(part);
  if (parts.length <= 6 && parts.slice(0, -3).every(isWord)) return parts.slice(-3);
  return parts.length === 4 && isWord(parts[1]) && isWord(parts[3]) ? parts.slice(0, 3) : parts;
}

function partsOf(date: string, order: DateOrder): string[] {
  const joined =
    /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(date) ??
    /^(\d\d?)([\p{L}\p{M}]{3,5})(\d+)$/u.exec(date) ??
    (order === 'year-first' ? /^(\d\d)(\d\d)(\d\d)$/.exec(date) : null);
  if (joined) return joined.slice(1);
  const parts = date
    .replaceAll(FILLERS, '')
    .split(/[-/.,\s年月日]+/)
    .filter(Boolean);
  return parts.length > 3 ? withoutWeekday(parts) : parts;
}

/** The calendar day as it is written, whatever time follows it, or NaN. `order` matters only to the likes of 03/04/26. */
export function parseDate(text: string, order: DateOrder): number {
  if (text.length > 64) return NaN;
  const date = withoutTime(text.normalize('NFKC').toLowerCase());
  const parts = partsOf(date, order);
  if (parts.length !== 3) return NaN;
  const [first, second, third] = parts;
  if (!/^\d/.test(first)) return dayOf(third, monthOf(first), Number(second));
  if (first.length === 4 || (order === 'year-first' && third.length <= 2))
    return dayOf(first, monthOf(second), Number(third));
  // Nobody puts the month first between dots.
  if (order === 'day-first' || !/^\d/.test(second) || date.includes('.'))
    return dayOf(third, monthOf(second), Number(first));
  return order === 'month-first' ? dayOf(third, Number(first), Number(second)) : NaN;
}

const countRead = (days: Float64Array): number =>
  days.reduce((sum, day) => sum + (Number.isNaN(day) ? 0 : 1), 0);

/** A date that depends on the order. */
interface OpenDate {
  column: Column;
  code: number;
  days: Record<DateOrder, number>;
}

function ambiguous(table: Table, { column, code, days }: OpenDate, orders: readonly DateOrder[]): Error {
  const meanings = new Set(orders.map((order) => isoDate(days[order])));
  const settings = orders.map((order) => optionName('dates', order));
  const complaint = `is ambiguous: ${[...meanings].join(' or ')}? Settle it with ${settings.join(' or ')}`;
  return table.faultOfText(code, column, complaint);
}

/** 26-03-14 and 26-03-15 are days of one week if the year comes first, and a year apart otherwise. */
function seemsYearFirst(dates: readonly OpenDate[], otherwise: DateOrder): boolean {
  const span = (order: DateOrder): number => {
    const days = Float64Array.from(dates, (date) => date.days[order])
      .filter(Number.isFinite)
      .sort();
    return days.at(-1)! - days[0];
  };
  const possible = dates.every(({ days }) => Number.isFinite(days['year-first']));
  return possible && span(otherwise) > Math.max(360, 4 * span('year-first'));
}

/** Columns of one file share their order, so a 31/03 in one settles the others. */
function dateOrder(table: Table, columns: readonly Column[]): DateOrder {
  const dates = columns.flatMap((column) =>
    column.texts.flatMap((text, code): OpenDate[] => {
      // Digits alone, or a year in full at the start, leave nothing open.
      if (/^\d{4}/.test(text)) return [];
      const [dayFirst, monthFirst, yearFirst] = DATE_ORDERS.map((order) => parseDate(text, order));
      if (Object.is(dayFirst, monthFirst) && Object.is(dayFirst, yearFirst)) return [];
      return [
        { column, code, days: { 'day-first': dayFirst, 'month-first': monthFirst, 'year-first': yearFirst } },
      ];
    }),
  );
  const open = dates.filter(({ days }) => !Object.is(days['day-first'], days['month-first']));
  const onlyDayFirst = open.find(({ days }) => Number.isNaN(days['month-first']));
  const onlyMonthFirst = open.find(({ days }) => Number.isNaN(days['day-first']));
  if (onlyDayFirst && onlyMonthFirst) {
    const complaint = `has the month first, but "${onlyDayFirst.column.texts[onlyDayFirst.code]}" has the day first; write all dates one way`;
    throw table.faultOfText(onlyMonthFirst.code, onlyMonthFirst.column, complaint);
  }
  const order = onlyMonthFirst ? 'month-first' : 'day-first';
  const rivals: DateOrder[] = [];
  if (open.length > 0 && !onlyDayFirst && !onlyMonthFirst) rivals.push('month-first');
  if (seemsYearFirst(dates, order)) rivals.push('year-first');
  if (rivals.length === 0) return order;
  const shown = open[0] ?? dates.find(({ days }) => Number.isFinite(days[order]));
  throw ambiguous(table, shown, [order, ...rivals]);
}

/** The days of a column of dates, or of numbers of which 1 is a Monday. */
export interface Days {
  dated: boolean;
  /** For each of the column's texts; NaN where it is not of the column's kind. */
  days: Float64Array;
}

export const dayLabel = (day: number, dated: boolean): string => (dated ? isoDate(day) : String(day + 1));

function daysOf(table: Table, column: Column, order: DateOrder): Days {
  const dates = Float64Array.from(column.texts, (text) => parseDate(text, order));
  const numbers = Float64Array.from(column.texts, (text) =>
    parseNumber(text, text.includes(',') ? 'comma' : 'point'),
  );
  const spelled = countRead(dates.filter((_, code) => Number.isNaN(numbers[code])));
  // 20260304 is both, and a date only if no other number among them is impossible as one.
  if (countRead(dates) >= countRead(numbers) || 2 * spelled >= countRead(numbers))
    return { dated: true, days: dates };
  if (numbers.some((number) => number < SERIALS.least || number > SERIALS.most))
    return { dated: false, days: numbers.map((number) => (Number.isSafeInteger(number) ? number - 1 : NaN)) };
  table.notices.push(`The numbers under ${column.heading} are read as a spreadsheet's dates.`);
  const firstMonday = SERIALS.firstMonday - (table.sheet?.from1904 ? SERIALS.daysTo1904 : 0);
  return { dated: true, days: numbers.map((number) => Math.floor(number) - firstMonday) };
}

export const readDays = (
  table: Table,
  columns: readonly Column[],
  order = dateOrder(table, columns),
): Days[] => columns.map((column) => daysOf(table, column, order));
