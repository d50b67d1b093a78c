import type { InputIssue } from '../../../engine/support/input-error.js';
import { type Fields, isFields } from '../ui/document.js';
import { listed } from '../ui/format.js';

/** The lists of a study that say where it takes place. It has one of them. */
export const SUBJECT_LISTS = ['markets', 'networks', 'competitions'] as const;
export type SubjectList = (typeof SUBJECT_LISTS)[number];

/** A built-in name, or the contents of a file. */
export type Subject = string | Fields;

export type EstimatorDraft = Fields & { type: string };

/** A study while it is being edited. Fields that the form has no place for pass through unchanged. */
export interface Draft extends Fields, Record<SubjectList, Subject[]> {
  /** A list, since names may be empty or equal while they are typed. */
  volumes: { name?: unknown; factor?: unknown }[];
  estimators: EstimatorDraft[];
  sweep: { setting: string; values?: unknown }[];
}

export interface DraftProps {
  draft: Draft;
  change(fields: Partial<Draft>): void;
}

export const nameOfSubject = (subject: Subject): string =>
  isFields(subject) ? String(subject.name ?? 'unnamed') : subject;

const listOf = <Item>(value: unknown): Item[] => [value ?? []].flat() as Item[];

/** Takes a valid study. */
export function toDraft(study: Fields, defaults: Fields): Draft {
  const full = { ...defaults, ...study };
  // A run stores a list of rivals as a sweep.
  const sweeps = listOf<Draft['sweep'][number]>(full.sweep);
  const rivals = sweeps.find(({ setting }) => setting === 'rivals');
  return {
    ...full,
    markets: listOf(full.markets),
    networks: listOf(full.networks),
    competitions: listOf(full.competitions),
    volumes: Object.entries(full.volumes as Fields).map(([name, factor]) => ({ name, factor })),
    estimators: listOf<string | EstimatorDraft>(full.estimators).map((choice) =>
      typeof choice === 'string' ? { type: choice } : choice,
    ),
    sweep: sweeps.filter((sweep) => sweep !== rivals),
    rivals: rivals?.values ?? full.rivals,
  };
}

export const toStudy = (draft: Draft): Fields => ({
  ...draft,
  ...Object.fromEntries(
    SUBJECT_LISTS.map((list) => [list, draft[list].length > 0 ? draft[list] : undefined]),
  ),
  volumes: Object.fromEntries(draft.volumes.map(({ name = '', factor = null }) => [name, factor])),
  sweep: draft.sweep.length > 1 ? draft.sweep : draft.sweep[0],
  rivals: draft.competitions.length > 0 ? draft.rivals : undefined,
});

/** Where the server's errors put a sweep: one alone is not sent as a list. */
export const sweepPath = ({ sweep }: Draft, index: number): string =>
  sweep.length > 1 ? `sweep[${index}]` : 'sweep';

function* volumeIssues({ volumes }: Draft): Generator<InputIssue> {
  for (const [index, { name }] of volumes.entries()) {
    const field = `volumes[${index}]`;
    if (name === undefined) yield { field, message: 'Give this volume a name, such as "high".' };
    else if (volumes.findIndex((other) => other.name === name) < index)
      yield { field, message: `"${name}" stands twice. Give each volume its own name.` };
  }
}

function* subjectIssues(draft: Draft): Generator<InputIssue> {
  const [first, ...others] = SUBJECT_LISTS.filter((list) => draft[list].length > 0);
  if (!first) yield { field: 'markets', message: 'Tick a market, a network or a competition.' };
  for (const list of others) {
    const [earlier, later] = [first, list].map((each) => listed(draft[each].map(nameOfSubject)));
    yield {
      field: list,
      message: `A study takes ${first} or ${list}, not both. Untick either ${earlier} or ${later}.`,
    };
  }
}

/** The faults that only a form can have, in the form's words. */
export const draftIssues = (draft: Draft): InputIssue[] => [...subjectIssues(draft), ...volumeIssues(draft)];
