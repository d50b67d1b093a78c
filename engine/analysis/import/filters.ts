import { currencyOf } from '../../files/numbers.js';
import type { Column } from '../../files/table.js';
import { optionError } from '../../support/input-error.js';
import { optionName } from '../../support/option-name.js';
import { nameKey } from '../../support/text.js';
import { listed, type Rows } from './rows.js';

export interface Filter {
  heading: string;
  /** Separated by commas. */
  values: string;
  /** Whether rows with those values are the ones to keep. */
  keeps: boolean;
}

export function parseFilter(text: string): Filter {
  const at = text.indexOf('=');
  const keeps = text[at - 1] !== '!';
  const heading = text.slice(0, keeps ? at : at - 1).trim();
  if (at < 0 || heading === '')
    throw optionError(
      'where',
      `must be like hotel=Resort or status!=void,test, not ${JSON.stringify(text.slice(0, 60))}`,
    );
  return { heading, values: text.slice(at + 1), keeps };
}

/** Leaves out the rows that a filter does not keep. A price also matches its currency. */
export function applyFilter(rows: Rows, column: Column, { values, keeps }: Filter, isPrice: boolean): void {
  const keysOf = (text: string): string[] =>
    (isPrice ? [text, currencyOf(text) || text] : [text]).map(nameKey);
  const present = new Set(column.texts.flatMap(keysOf));
  // One value may hold a comma itself.
  const wanted = present.has(nameKey(values)) ? [values] : values.split(',');
  const absent = wanted.filter((value) => !present.has(nameKey(value)));
  if (absent.length > 0) {
    const complaint = `no row has ${listed(absent)} under ${column.heading}, which holds ${listed(column.texts)}`;
    if (keeps && absent.length === wanted.length) throw optionError('where', complaint);
    rows.notices.push(`${optionName('where')}: ${complaint}.`);
  }
  const keys = new Set(wanted.map(nameKey));
  const matches = column.map((text) => keysOf(text).some((key) => keys.has(key)));
  rows.leaveOut(
    `${column.heading} is ${keeps ? 'not ' : ''}${wanted.join(' or ')}`,
    (entry) => matches(entry) !== keeps,
  );
}
