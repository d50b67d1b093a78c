/*
 * One message serves the library, the command line and HTTP, which each spell an option in their own way. It is written
 * in the library's spelling, `dates: day-first`, and the other two put theirs in its place.
 */

/** Names an option in a message, with a value to give it if there is one. */
export const optionName = (name: string, value?: string | number): string =>
  value === undefined ? `\`${name}\`` : `\`${name}: ${value}\``;

/** A user's own text stands in double quotes, and is passed over. */
const MENTION = /"[^"\n]*"|`([a-z][A-Za-z]*)(?:: ([^`\n]*))?`/g;

export type OptionSpelling = (name: string, value?: string) => string;

export const respell = (message: string, spell: OptionSpelling): string =>
  message.replaceAll(MENTION, (whole, name?: string, value?: string) => (name ? spell(name, value) : whole));

/** The first option that a message names. */
export const optionIn = (message: string): string | undefined =>
  [...message.matchAll(MENTION)].find(([, name]) => name)?.[1];

/** A replacer for `JSON.stringify` that respells the messages in an answer. */
export const respellingNotices =
  (spell: OptionSpelling) =>
  (key: string, value: unknown): unknown => {
    if (key === 'reason' && typeof value === 'string') return respell(value, spell);
    const isList = ['notices', 'warnings', 'caveats'].includes(key) && Array.isArray(value);
    return isList ? value.map((message: string) => respell(message, spell)) : value;
  };
