/* The server's messages in the page's words. */
import { createContext, useContext } from 'hono/jsx/dom';
import type { InputIssue } from '../../../engine/support/input-error.js';
import { inAirlineWords, inHotelWords, type Wording } from '../../../experiments/report/hotel-words.js';
import type { DailyAnswer } from '../../../operations/daily/answer.js';
import { issuesOf } from '../server/api.js';
import { inWords } from '../ui/format.js';
import { COLUMN_PATHS, findOption, type OptionPath, OPTIONS } from './options.js';
import { type Settings, settingAt, unitOf } from './settings.js';

export const wordingOf = (unit: DailyAnswer['unit']): Wording =>
  unit === 'rooms' ? inHotelWords : inAirlineWords;

export const WordingContext = createContext(inAirlineWords);

export const useWording = (): Wording => useContext(WordingContext);

/** A user's own text stands in double quotes, and is passed over. */
const MENTION = /"[^"\n]*"|`([a-z][A-Za-z.]*)(?:(?:=|: )([^`\n]*))?`/g;

/** The form shows the proposed columns already. */
const PROPOSAL = / Its columns suggest .*$/s;

function labelOf(name: string): string {
  const path = findOption(name);
  return path ? OPTIONS[path].label : inWords(name.split('.').at(-1)!);
}

/** Names each setting by its label. */
export const inPageWords = (message: string, say: Wording): string =>
  say(message.replace(PROPOSAL, '')).replaceAll(MENTION, (whole, name?: string, value?: string) =>
    name ? `“${say(labelOf(name))}”${value && value !== 'true' ? ` set to ${value}` : ''}` : whole,
  );

/** These settle how a right column is read, so they go before the column itself. */
const SPELLINGS = ['dates', 'decimal', 'timeZone'];

/** The settings that name the column which a message is about: `sold "12" is…`, or `Left out 9 rows: sold is…`. */
function readersOf(message: string, settings: Settings): OptionPath[] {
  const isNamed = (heading: string): boolean =>
    heading !== '' && (message.startsWith(`${heading} "`) || message.includes(`: ${heading} is `));
  const readers = COLUMN_PATHS.filter((path) => {
    const headings = String(settingAt(settings, path.split('.')) ?? '');
    return [headings, ...headings.split(',')].some(isNamed);
  });
  // Of two that share a column, a complaint about dates is meant for the one that takes dates.
  const ofDates = readers.filter((path) => OPTIONS[path].label.startsWith('Date'));
  return ofDates.length > 0 && /\bdates?\b/.test(message) ? ofDates : readers;
}

/** Lays each issue at the setting that is wrong or would settle it. One in the file names the file. */
export function issuesAtSettings(error: Error, fileName: string, settings: Settings): InputIssue[] {
  const say = wordingOf(unitOf(settings));
  return issuesOf(error).flatMap(({ field, option, message }) => {
    const text = inPageWords(message, say);
    if (field.startsWith('settings')) return { field, message: text };
    const place = field.replace(/^(bookings|history)\.?/, fileName + (field.includes('.') ? ', ' : ''));
    const located = place ? `${place}: ${text}` : text;
    const readers = SPELLINGS.includes(option ?? '') ? [] : readersOf(message, settings);
    const paths = readers.length > 0 ? readers : [(option && findOption(option)) || []].flat();
    if (paths.length === 0) return { field: '', message: located };
    return paths.map((path) => ({ field: `settings.${path}`, message: located }));
  });
}

/** The same as one text, for where there is no form. */
export const describeFailure = (error: Error, fileName: string): string =>
  issuesAtSettings(error, fileName, {})
    .map(({ message }) => message)
    .join('\n');
