import type { StudySize } from '../../../experiments/plan.js';
import type { Run } from '../../run.js';
import { ask, Refusal, refusalOf } from '../server/api.js';
import { describeIssues } from '../ui/issues.js';
import { draftIssues, toStudy } from './draft.js';
import type { Editing } from './kept-draft.js';

export const TEXT_PATH = 'text';

async function send<Answer>(path: string, { draft, text }: Editing, init: RequestInit): Promise<Answer> {
  const issues = text === undefined ? draftIssues(draft) : [];
  if (issues.length > 0) throw refusalOf(issues);
  try {
    return await ask<Answer>(path, { method: 'POST', body: text ?? JSON.stringify(toStudy(draft)), ...init });
  } catch (error) {
    const isAboutText = text !== undefined && error instanceof Refusal && [400, 422].includes(error.status);
    throw isAboutText ? refusalOf([{ field: TEXT_PATH, message: describeIssues(error.issues) }]) : error;
  }
}

export type Size = StudySize & Pick<Run, 'needsMachine'>;

export const sizeStudy = (editing: Editing, signal: AbortSignal): Promise<Size> =>
  send('sizes', editing, { signal });

/** With the same `key`, a second click finds the run of the first. */
export const startRun = (editing: Editing, key: string): Promise<Run> =>
  send('runs', editing, { headers: { 'Idempotency-Key': key } });
