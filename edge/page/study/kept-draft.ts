import type { Draft } from './draft.js';

/** The study on the screen, which outlasts a reload. */
export interface Editing {
  draft: Draft;
  /** While the study is edited as text. */
  text?: string;
  /** The built-in study that it was started from. */
  preset?: string;
  /** Whether it has changes that no run holds. */
  isEdited: boolean;
}

/** A later release that stores another shape takes another key. */
const KEY = 'fareloop-study-1';

/** Stands in where the browser refuses to store, so that the draft still outlasts a visit to another screen. */
let unstored: Editing | undefined;

export function keptDraft(): Editing | undefined {
  try {
    return unstored ?? JSON.parse(localStorage.getItem(KEY) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function keepDraft(editing: Editing): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(editing));
    unstored = undefined;
  } catch {
    unstored = editing;
  }
}

export const mayReplace = (editing?: Editing): boolean =>
  !editing?.isEdited || confirm(`Discard your changes to the study "${editing.draft.name ?? 'study'}"?`);
