import { readFileSync } from 'node:fs';
import { fromRoot } from './command.js';

/** The code blocks of a page in one language. */
export function examples(page: string, language: string): string[] {
  const blocks = readFileSync(fromRoot(page), 'utf8').matchAll(
    new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'),
  );
  return [...blocks].map(([, code]) => code);
}
