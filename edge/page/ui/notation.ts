/* How values are typed. What cannot be read stays text, for the server to refuse at its field. */
import { DATE_ORDERS, isoDate, parseDate } from '../../../engine/files/dates.js';
import { parseNumber } from '../../../engine/files/numbers.js';
import { isFields } from './document.js';

export interface Notation {
  /** Takes a text that is trimmed and not empty. */
  read(text: string): unknown;
  write(value: unknown): string;
  /** What the user should know of how a text was read. */
  remark?(text: string): string | undefined;
  inputMode?: 'decimal';
}

/** A notation for texts that can have no reading, one, or several. */
function withReadings(readingsOf: (text: string) => unknown[]): Notation {
  const distinct = (text: string): unknown[] => [...new Set(readingsOf(text))];
  return {
    read: (text) => (distinct(text).length === 1 ? distinct(text)[0] : text),
    write: String,
    remark(text) {
      const readings = distinct(text);
      if (readings.length > 1) return `This could be ${readings.join(' or ')}. Write one of those.`;
      return readings.length === 1 && String(readings[0]) !== text ? `Read as ${readings[0]}.` : undefined;
    },
  };
}

function numbersIn(text: string): number[] {
  const marks = text.includes(',') ? (['point', 'comma'] as const) : (['point'] as const);
  return marks.map((mark) => parseNumber(text, mark)).filter(Number.isFinite);
}

function datesIn(text: string): string[] {
  const orders = /\d{4}/.test(text) ? DATE_ORDERS : DATE_ORDERS.filter((order) => order !== 'year-first');
  return orders
    .map((order) => parseDate(text, order))
    .filter(Number.isFinite)
    .map(isoDate);
}

export const TEXT: Notation = { read: (text) => text, write: String };

export const NUMBER: Notation = { ...withReadings(numbersIn), inputMode: 'decimal' };

/** A number, true, false or a word. */
export const VALUE = withReadings((text) =>
  /^(true|false)$/i.test(text) ? [text.toLowerCase() === 'true'] : numbersIn(text),
);

export const DATE = withReadings(datesIn);

/** A date, or two with `..` between them. */
const DATE_RANGE: Notation = {
  read: (text) =>
    text
      .split('..')
      .map((end) => DATE.read(end.trim()))
      .join('..'),
  write: String,
};

/** Where spaces or semicolons part the numbers, a comma within one is its decimal mark: `0,5 1,25`. */
function splitNumbers(text: string): string[] {
  const parts = text.split(/\s*;\s*|\s*,?\s+/).filter(Boolean);
  const isOneValue = (part: string): boolean => parts.length > 1 && numbersIn(part).length > 0;
  return parts.flatMap((part) => (isOneValue(part) ? part : part.split(','))).filter(Boolean);
}

const splitTexts = (text: string): string[] => text.split(/\s*[,;]\s*/).filter(Boolean);

function listOf(item: Notation, split: (text: string) => string[]): Notation {
  const read = (text: string): unknown[] => split(text).map(item.read);
  return {
    read,
    write: (value) => [value].flat().map(item.write).join(', '),
    remark(text) {
      const values = read(text);
      return `${values.length === 1 ? 'One value' : `${values.length} values`}: ${values.join(' · ')}`;
    },
  };
}

export const VALUES = listOf(VALUE, splitNumbers);
export const TEXTS = listOf(TEXT, splitTexts);
export const DATES = listOf(DATE_RANGE, splitTexts);

/** A list whose entries may hold commas. */
export const PHRASES: Notation = {
  read: (text) => text.split(/\s*;\s*/).filter(Boolean),
  write: (value) => [value].flat().join('; '),
};

/** `Y=270, B=233,50` */
export const AMOUNTS_BY_NAME: Notation = {
  read(text) {
    const pairs = text.split(/\s*[,;]\s*(?=[^,;=]+=)/).map((pair) => pair.split(/\s*=\s*/));
    if (pairs.some((pair) => pair.length !== 2)) return text;
    return Object.fromEntries(pairs.map(([name, amount]) => [name, NUMBER.read(amount)]));
  },
  write: (value) =>
    isFields(value)
      ? Object.entries(value)
          .map((pair) => pair.join('='))
          .join(', ')
      : String(value),
};
