import { Refusal } from '../engine/analysis/import/suspicion.js';
import { COLUMN_OPTIONS, missingOptions } from '../engine/files/bookings/column-options.js';
import { ColumnsError, plainWord } from '../engine/files/bookings/columns-error.js';
import { InputError } from '../engine/support/input-error.js';
import { flagName } from './output.js';

/**
 * A word as sh, cmd.exe and PowerShell all read it. Only double quotes count in all three, and PowerShell makes a list of
 * a bare word with commas. A text that one of them would expand even so is quoted for this machine's own shell.
 */
export function shellWord(text: string, platform: string = process.platform): string {
  if (/^[\p{L}\p{M}\p{N}_./:=+-]+$/u.test(text)) return text;
  if (!/[$`"“”„]|!(?!=)|%.*%|\\(?:\\|$)/.test(text)) return `"${text}"`;
  if (platform !== 'win32') return `'${text.replaceAll("'", String.raw`'\''`)}'`;
  return /[$`“”„]/.test(text) ? `'${text.replaceAll(/['‘’]/g, '$&$&')}'` : `"${text.replaceAll('"', '""')}"`;
}

const isColumn = (name: string): boolean => (COLUMN_OPTIONS as readonly string[]).includes(name);

function flagsOf(name: string, value: unknown): string[] {
  if (value === undefined || value === false) return [];
  if (value === true) return [flagName(name)];
  const texts = [value].flat().map(String);
  return texts.map((text) => `${flagName(name)} ${shellWord(isColumn(name) ? plainWord(text) : text)}`);
}

/** The whole command that imports a file, fit to be pasted: the proposed options, and the user's own that name no column. */
export function importCommand(path: string, proposed: object, own: object = {}): string {
  const kept = Object.entries(own).filter(([name]) => !isColumn(name));
  const { out = 'history.csv', ...options } = { ...proposed, ...Object.fromEntries(kept) };
  const flags = Object.entries({ ...options, out }).flatMap(([name, value]) => flagsOf(name, value));
  return ['fareloop import', shellWord(path), ...flags].join(' ');
}

const flagSet = (options: object): string =>
  String(
    Object.entries(options)
      .flatMap(([name, value]) => flagsOf(name, value))
      .sort(),
  );

/** The error with the whole command in place of its proposed options, where that command can do better than `own` did. */
export function withImportCommand(
  { complaint, proposed, source }: ColumnsError,
  own: object = {},
): InputError {
  const kept = Object.fromEntries(Object.entries(own).filter(([name]) => !isColumn(name)));
  const differs = flagSet({ ...proposed, ...kept }) !== flagSet(own);
  if (!source || !differs) return new InputError(complaint, source);
  const [lacking] = missingOptions(proposed);
  const command = importCommand(source, proposed, own);
  if (!lacking) return new InputError(`${complaint} Try:\n  ${command}`, source);
  const advice = `No column was found for ${flagName(lacking[0])}. Name it in:\n  ${command}`;
  return new InputError(Object.keys(proposed).length > 0 ? `${complaint} ${advice}` : complaint, source);
}

/** An error of `import`, with a command to try where there is one. */
export function withAdvice(error: unknown, path: string, own: object): unknown {
  if (error instanceof ColumnsError) return withImportCommand(error, own);
  if (!(error instanceof Refusal) || !error.remedy) return error;
  return new InputError(`${error.message} Try:\n  ${importCommand(path, { ...own, ...error.remedy })}`);
}
