import { optionName } from '../support/option-name.js';
import { parseNumber } from './numbers.js';
import type { Column, Table } from './table.js';
import { withoutTime } from './time-of-day.js';

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const DAY_MILLISECONDS = 86_400_000;
/** Days count from this Monday, so that a day's remainder by 7 is its weekday. */
const FIRST_MONDAY = Date.UTC(1970, 0, 5);
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
/** A spreadsheet's numbers for the years 1982 to 2064. */
const SERIALS = { least: 30_000, most: 60_000, firstMonday: 25_573 };

export const isoDate = (day: number): string =>
  new Date(FIRST_MONDAY + day * DAY_MILLISECONDS).toISOString().slice(0, 10);

function dayOf(yearText: string, month: number, day: number): number {
  if (!/^(?:\d\d|[12]\d{3})$/.test(yearText)) return NaN;
  const year = Number(yearText);
  const date = new Date(Date.UTC(year >= 100 ? year : year + (year < 70 ? 2000 : 1900), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? (date.getTime() - FIRST_MONDAY) / DAY_MILLISECONDS : NaN;
}

const monthOf = (word: string): number =>
  /^[a-z]{3}/.test(word) ? MONTHS.findIndex((name) => name.startsWith(word)) + 1 : Number(word);

/** The calendar day as it is written, whatever time follows it, or NaN. `order` matters only to the likes of 03/04/2026. */
export function parseDate(text: string, order: DateOrder): number {
  if (text.length > 64) return NaN;
  const date = withoutTime(text.normalize('NFKC').toLowerCase().replace(WEEKDAY, ''));
  const parts =
    /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(date)?.slice(1) ??
    /^(\d\d?)([a-z]{3})(\d+)$/.exec(date)?.slice(1) ??
    date
      .replace(/(?<=\d)(?:st|nd|rd|th)\b/, '')
      .split(/[-/.,\s年月日]+/)
      .filter(Boolean);
  if (parts.length !== 3) return NaN;
  const [first, second, third] = parts;
  if (/^\d{4}$/.test(first)) return dayOf(first, monthOf(second), Number(third));
  // Nobody puts the month first between dots.
  const dayFirst =
    /^\d/.test(first) && (order === 'day-first' || /^[a-z]/.test(second) || date.includes('.'));
  return dayFirst
    ? dayOf(third, monthOf(second), Number(first))
    : dayOf(third, monthOf(first), Number(second));
}

const countRead = (days: Float64Array): number =>
  days.reduce((sum, day) => sum + (Number.isNaN(day) ? 0 : 1), 0);

/** Columns of one file share their order, so a 31/03 in one settles the others. */
function dateOrder(table: Table, columns: readonly Column[]): DateOrder {
  const dates = columns.flatMap((column) =>
    column.texts.flatMap((text, code) => {
      const [dayFirst, monthFirst] = DATE_ORDERS.map((order) => parseDate(text, order));
      return Object.is(dayFirst, monthFirst) ? [] : [{ column, code, dayFirst, monthFirst }];
    }),
  );
  const onlyDayFirst = dates.find(({ monthFirst }) => Number.isNaN(monthFirst));
  const onlyMonthFirst = dates.find(({ dayFirst }) => Number.isNaN(dayFirst));
  if (onlyDayFirst && onlyMonthFirst) {
    const complaint = `has the month first, but "${onlyDayFirst.column.texts[onlyDayFirst.code]}" has the day first; write all dates one way`;
    throw table.faultOfText(onlyMonthFirst.code, onlyMonthFirst.column, complaint);
  }
  if (onlyMonthFirst) return 'month-first';
  if (onlyDayFirst || dates.length === 0) return 'day-first';
  const [{ column, code, dayFirst, monthFirst }] = dates;
  const complaint = `is ambiguous: ${isoDate(dayFirst)} or ${isoDate(monthFirst)}? Settle it with ${optionName('dates', 'day-first')} or ${optionName('dates', 'month-first')}`;
  throw table.faultOfText(code, column, complaint);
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
  return { dated: true, days: numbers.map((number) => Math.floor(number) - SERIALS.firstMonday) };
}

export const readDays = (
  table: Table,
  columns: readonly Column[],
  order = dateOrder(table, columns),
): Days[] => columns.map((column) => daysOf(table, column, order));
