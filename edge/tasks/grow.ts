import { sum } from '../../engine/support/sum.js';
import { carryRows } from '../../experiments/growth.js';
import { planStudy, type StudySize, studySize } from '../../experiments/plan.js';
import type { Study } from '../../experiments/study-fields.js';
import type { Inheritance } from '../store.js';
import { parseBody, parseBoundedStudy, refuse, type Submission } from './admit.js';
import { parseRows, type StoredRun } from './draw.js';

export interface Growth {
  study: Study;
  size: StudySize;
  inherited: Inheritance;
}

/** The run's study with the body's fields in place of its own, and the rows that it need not compute again. */
export async function growStudy({
  run,
  study: stored,
  rows,
  body,
  limits,
}: StoredRun & Submission): Promise<Growth> {
  const changes = await parseBody(body);
  if (typeof changes !== 'object' || changes === null || Array.isArray(changes))
    refuse('', 'The body must hold the fields that change, such as {"replications": 40}');
  const study = parseBoundedStudy({ ...stored, ...changes }, limits);
  const carried = carryRows(stored, study, parseRows(rows));
  const size = studySize(study);
  if (size.simulations === run.progress.total)
    refuse(
      '',
      'The body adds nothing to the run. Give more replications, or all of its estimators and another',
    );
  const planned = planStudy(
    study,
    carried.map(({ index }) => index),
  );
  const share = sum(planned.map(({ seconds }) => seconds)) / size.seconds;
  return { study, size, inherited: { from: run, rows: carried, share } };
}
