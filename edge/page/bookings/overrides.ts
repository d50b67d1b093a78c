import { splitRecords } from '../../../engine/files/records.js';
import { type Fields, isFields } from '../ui/document.js';
import { type Settings, settingAt, withSetting } from './settings.js';

export const OVERRIDES = ['forecast', 'overrides'];

/** A row of the table that `forecast` takes. */
export type Override = Fields &
  Partial<Record<'from' | 'to' | 'market' | 'demand_factor' | 'capacity' | 'lowest_class', unknown>>;

/** The rows of a table's text. Its cells stay texts, which the server reads as it would in the file. */
export function rowsOfText(text: string): Override[] {
  const separator = /[;\t]/.exec(text.trimStart().split('\n', 1)[0])?.[0] ?? ',';
  const records: string[][] = [];
  splitRecords(text, separator, (cells) => {
    if (cells.some((cell) => cell.trim())) records.push(cells.map((cell) => cell.trim()));
  });
  const [header = [], ...rows] = records;
  const keys = header.map((heading) => heading.toLowerCase().replaceAll(/[\s-]+/g, '_'));
  return rows.map((cells) =>
    Object.fromEntries(keys.flatMap((key, at) => (cells[at] ? [[key, cells[at]]] : []))),
  );
}

export function overridesOf(settings: Settings): Override[] {
  const given = settingAt(settings, OVERRIDES);
  if (typeof given === 'string') return rowsOfText(given);
  return Array.isArray(given) ? given.filter(isFields) : [];
}

export const withOverrides = (settings: Settings, overrides: readonly Override[]): Settings =>
  withSetting(settings, OVERRIDES, overrides.length > 0 ? overrides : undefined);

export const describeEffect = ({ demand_factor, capacity, lowest_class }: Override): string =>
  [
    demand_factor !== undefined && `demand × ${demand_factor}`,
    capacity !== undefined && `${capacity} seats`,
    lowest_class !== undefined && `lowest class "${lowest_class}"`,
  ]
    .filter(Boolean)
    .join(', ');

export const describeDates = ({ from, to = from }: Override): string =>
  from === to ? String(from) : `${from} to ${to}`;
