import type { Result, Summary } from '../../../experiments/summary.js';
import { nameOfSubject, SUBJECT_LISTS, toDraft } from '../study/draft.js';
import { count, listed, whole } from '../ui/format.js';

/** What a row is called that pools all markets or volumes. */
export const POOLED = 'all';

export const SCOPES = ['market', 'volume'] as const;
export type Scope = (typeof SCOPES)[number];

export const namesIn = (results: readonly Result[], scope: Scope): string[] =>
  [...new Set(results.map((result) => result[scope]))].filter((name) => name !== POOLED);

const MOST_NAMED = 8;

const named = (names: readonly string[]): string =>
  listed(
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names,
  );

/** Which markets and volumes partial results rest on, and which they lack. */
export function describeCoverage({ study, results, provenance }: Summary, total: number): string {
  const draft = toDraft(study, {});
  const markets = SUBJECT_LISTS.flatMap((list) => draft[list].map(nameOfSubject));
  const covered = namesIn(results, 'market').map((market) => {
    const own = results.filter((result) => result.market === market);
    return `${market} (${namesIn(own, 'volume').join(', ')})`;
  });
  const missing = [
    ...markets.filter((name) => results.every(({ market }) => market !== name)),
    ...Object.keys(study.volumes)
      .filter((name) => results.every(({ volume }) => volume !== name))
      .map((name) => `the volume ${name}`),
  ];
  return [
    `From ${whole(provenance.simulations)} of ${count(total, 'simulation')}, which cover ${named(covered)}.`,
    missing.length > 0 && `There is nothing yet on ${named(missing)}.`,
    'The figures will move.',
  ]
    .filter(Boolean)
    .join(' ');
}
