import { type ColumnsError, plainWord } from '../engine/files/bookings/columns-error.js';
import { COLUMN_OPTIONS } from '../engine/files/bookings/column-options.js';
import { InputError } from '../engine/support/input-error.js';
import { flagName } from './output.js';

const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_.,/:=+@%-]+$/u.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;

const isColumn = (name: string): boolean => (COLUMN_OPTIONS as readonly string[]).includes(name);

function flagsOf(name: string, value: unknown): string[] {
  if (value === true) return [flagName(name)];
  const texts = [value].flat().map(String);
  return texts.map((text) => `${flagName(name)} ${shellWord(isColumn(name) ? plainWord(text) : text)}`);
}

/** The whole command that imports a file, fit to be pasted: the proposed options, and the user's own that name no column. */
export function importCommand(path: string, proposed: object, own: object = {}): string {
  const kept = Object.entries(own).filter(
    ([name, value]) => !isColumn(name) && value !== undefined && value !== false,
  );
  const { out = 'history.csv', ...options } = { ...proposed, ...Object.fromEntries(kept) };
  const flags = Object.entries({ ...options, out }).flatMap(([name, value]) => flagsOf(name, value));
  return ['fareloop import', shellWord(path), ...flags].join(' ');
}

/** The error with the whole command in place of its proposed options. */
export const withImportCommand = ({ complaint, proposed, source }: ColumnsError, own?: object): InputError =>
  new InputError(
    source && Object.keys(proposed).length > 0
      ? `${complaint} Try:\n  ${importCommand(source, proposed, own)}`
      : complaint,
    source,
  );
