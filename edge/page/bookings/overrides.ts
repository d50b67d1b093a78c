import { wordsKey } from '../../../engine/files/header.js';
import { splitRecords } from '../../../engine/files/records.js';
import { type Fields, isFields } from '../ui/document.js';
import { type Settings, settingAt, withSetting } from './settings.js';

export const OVERRIDES = ['forecast', 'overrides'];

/** A row of the table that `forecast` takes. */
export type Override = Fields &
  Partial<Record<'from' | 'to' | 'market' | 'demand_factor' | 'capacity' | 'lowest_class', unknown>>;

const SEPARATORS = [',', ';', '\t', '|'];

const COLUMNS = new Map([
  ['demandfactor', 'demand_factor'],
  ['lowestclass', 'lowest_class'],
  ['seats', 'capacity'],
  ['rooms', 'capacity'],
]);

const keyOf = (heading: string): string => COLUMNS.get(wordsKey(heading)) ?? wordsKey(heading);

/**
 * The rows of a table's text, or none if it is no table of overrides. Its cells stay texts, which the server reads as it
 * would in the file.
 */
export function rowsOfText(text: string): Override[] {
  for (const separator of SEPARATORS) {
    const records: string[][] = [];
    const unclosed = splitRecords(`${text}\n`, separator, (cells) =>
      records.push(cells.map((cell) => cell.trim())),
    );
    const header = records.findIndex((cells) => cells.length > 1 && cells.map(keyOf).includes('from'));
    if (header < 0 || unclosed.trim()) continue;
    const keys = records[header].map(keyOf);
    return records
      .slice(header + 1)
      .map((cells) => keys.flatMap((key, at) => (cells[at] ? [[key, cells[at]]] : [])))
      .filter((filled) => filled.length > 0)
      .map((filled) => Object.fromEntries(filled));
  }
  return [];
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
