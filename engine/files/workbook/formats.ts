import { readXml } from './xml.js';

/** How a cell shows its number. A workbook has no other way to say that a number is a date. */
export type Format = 'number' | 'percent' | 'date' | 'date and time' | 'time';

/** The numbers of the built-in formats of dates and times, from and to (ECMA-376, 18.8.30). */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

function builtInFormat(id: number): Format {
  if (id === 9 || id === 10) return 'percent';
  if (id === 22) return 'date and time';
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'time';
  return DATE_FORMATS.some(([from, to]) => id >= from && id <= to) ? 'date' : 'number';
}

function formatOf(code: string): Format {
  const bare = code.slice(0, 255).replaceAll(/"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general/gi, '');
  if (!/[dmyh]/i.test(bare) || /[#?]|(?<!s[.,]0*)0/i.test(bare))
    return bare.includes('%') ? 'percent' : 'number';
  if (!/[hs]/i.test(bare)) return 'date';
  return /[dy]/i.test(bare) ? 'date and time' : 'time';
}

/** The format of each cell style. */
export function readFormats(styles: Iterable<string>): Format[] {
  const own = new Map<number, Format>();
  const formats: Format[] = [];
  let inCellStyles = false;
  readXml(styles, {
    open(name, attributes, decode) {
      if (name === 'cellXfs') inCellStyles = true;
      if (name !== 'numFmt' && !(name === 'xf' && inCellStyles)) return;
      const { numFmtId, formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (name === 'numFmt') own.set(id, formatOf(decode(formatCode)));
      else formats.push(own.get(id) ?? builtInFormat(id));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return formats;
}

const DAY_SECONDS = 86_400;

/** A stored number as the text that a CSV file would hold. */
export function numberText(stored: string, format: Format | undefined, from1904: boolean): string {
  const value = Number(stored);
  if (!Number.isFinite(value)) return stored;
  if (format === 'percent') return `${Number((100 * value).toPrecision(15))}%`;
  if (format === undefined || format === 'number') return String(value);
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  // A time is stored as a fraction of a day, which can fall just short of midnight.
  const seconds = Math.round(value * DAY_SECONDS);
  const stamp: string | null = new Date(dayZero + 1000 * seconds).toJSON();
  if (stamp === null) return stored;
  const [date, time] = [stamp.slice(0, 10), stamp.slice(11, 19)];
  if (format === 'date' && seconds % DAY_SECONDS === 0) return date;
  return value >= 0 && value < 1 ? time.replace(/:00$/, '') : `${date} ${time}`;
}
