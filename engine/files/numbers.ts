import { optionName } from '../support/option-name.js';
import type { Column, Table } from './table.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const SPELLINGS = {
  point: {
    whole: /^[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:e[+-]?\d+)?$/i,
    groups: /[, '’]/g,
  },
  comma: {
    whole: /^[+-]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+|\d+|(?=,\d))(?:,\d*)?(?:e[+-]?\d+)?$/i,
    groups: /[. '’]/g,
  },
};
const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}) ?| ?(?:\p{Sc}|[A-Z]{3})$/u;
const LONGEST = 64;

/** The number, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST) return NaN;
  const { whole, groups } = SPELLINGS[mark];
  const bare = text.normalize('NFKC').replace('−', '-').trim();
  if (!whole.test(bare)) return NaN;
  const value = Number(bare.replaceAll(groups, '').replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}

/** Each of `texts`, which stand for the column's own, as a number or NaN. The column as a whole shows its decimal mark. */
export function readNumbers(
  table: Table,
  column: Column,
  mark?: DecimalMark,
  texts = column.texts,
): Float64Array {
  const readWith = (chosen: DecimalMark): Float64Array =>
    Float64Array.from(texts, (text) => parseNumber(text, chosen));
  if (mark) return readWith(mark);
  const [point, comma] = DECIMAL_MARKS.map(readWith);
  const [onlyPoint, onlyComma] = [
    point.some((value, code) => !Number.isNaN(value) && Number.isNaN(comma[code])),
    comma.some((value, code) => !Number.isNaN(value) && Number.isNaN(point[code])),
  ];
  if (onlyPoint !== onlyComma) return onlyPoint ? point : comma;
  const open = point.findIndex(
    (value, code) =>
      Math.abs(value - comma[code]) > 0 && !(table.pointIsDecimal && texts[code].includes('.')),
  );
  if (open < 0) return point.map((value, code) => (Number.isNaN(value) ? comma[code] : value));
  throw table.faultOfText(
    open,
    column,
    `is ambiguous: ${point[open]} or ${comma[open]}? Settle it with ${optionName('decimal', 'point')} or ${optionName('decimal', 'comma')}`,
  );
}

/** Accounts write a negative amount as -$100, ($100) or 100-. */
const NEGATIVE = /^[-−] ?(.+)$|^\((.+)\)$|^(.+\d) ?-$/;

const withoutMinus = (text: string): string | undefined => NEGATIVE.exec(text)?.slice(1).find(Boolean);

/** The sign or code of an amount's currency, or ''. */
export const currencyOf = (text: string): string =>
  CURRENCY.exec(withoutMinus(text) ?? text)?.[0].trim() ?? '';

/** An amount as a bare number. */
export function withoutCurrency(text: string): string {
  const size = withoutMinus(text);
  return `${size === undefined ? '' : '-'}${(size ?? text).replace(CURRENCY, '')}`;
}

/** Amounts of money, with or without their currency. */
export function readPrices(table: Table, column: Column, mark?: DecimalMark): Float64Array {
  const amounts = column.texts.map(withoutCurrency);
  return readNumbers(table, column, mark, amounts);
}

/** Shares, or percentages where the cell or the heading has the sign. Neither comes near a thousand. */
export function readShares({ heading, texts }: Column): Float64Array {
  const SIGN = /[%％]/;
  return Float64Array.from(texts, (text) => {
    const value = parseNumber(text.replace(SIGN, '').replace(',', '.'), 'point');
    // Dividing alone would make 33.3% differ from 0.333 in the last digit.
    return SIGN.test(text) || SIGN.test(heading) ? Number((value / 100).toPrecision(15)) : value;
  });
}
