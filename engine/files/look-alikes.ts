import { nameKey } from '../support/text.js';
import { wordsKey } from './header.js';

/** A notice, if two names differ by punctuation alone. They stay apart, since A+ may be another class than A. */
export function lookAlikes(kind: 'classes' | 'markets', names: readonly string[]): string[] {
  const seen = new Map<string, string>();
  for (const name of names) {
    // Bands are named "from 1.5" and "from 15".
    const key = wordsKey(name.replaceAll(/(?<=\d)[.,](?=\d)/g, 'p'));
    const earlier = seen.get(key) ?? name;
    if (nameKey(earlier) !== nameKey(name))
      return [
        `${JSON.stringify(earlier)} and ${JSON.stringify(name)} differ only by punctuation, and count as two ${kind}. If they are one, spell them alike in the file.`,
      ];
    seen.set(key, earlier);
  }
  return [];
}
