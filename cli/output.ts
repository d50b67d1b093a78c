import { respell, respellingNotices } from '../engine/support/option-name.js';

/** How the command line spells an option, with a value if there is one. */
export function flagName(option: string, value?: string): string {
  const name = option.replaceAll(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  if (value === 'false') return `--no-${name}`;
  return value === undefined || value === 'true' ? `--${name}` : `--${name} ${value}`;
}

/** A message of the engine, with its options spelled as flags. */
export const withFlags = (message: string): string => respell(message, flagName);

/** Users' names stay text: a control character in one must not steer the terminal. */
export const printable = (text: string): string => text.replaceAll(/[^\P{Cc}\n]/gu, '\uFFFD');

/** Progress and notices go to standard error, so that standard output holds the result alone. */
export function notify(message: string): void {
  process.stderr.write(`${printable(withFlags(message))}\n`);
}

/** Prints a result as JSON, or as `describe` puts it. */
export function printAnswer<T>(answer: T, json: boolean | undefined, describe: (answer: T) => string): void {
  process.stdout.write(
    `${json ? JSON.stringify(answer, respellingNotices(flagName), 2) : printable(withFlags(describe(answer)))}\n`,
  );
}

/** Aligns the first `textColumns` to the left and the rest to the right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Three significant digits, and never an exponent for a figure that people would read. */
export const formatNumber = (value: number): string =>
  Math.abs(value) >= 1000 ? value.toFixed(0) : value.toPrecision(3);
