import { z } from 'zod';
import { parseDocument } from '../engine/files/document.js';
import { InputError } from '../engine/support/input-error.js';
import { unknownName } from '../engine/support/parse.js';
import { nameKey } from '../engine/support/text.js';
import { formatDuration, LONG_SECONDS } from '../experiments/duration.js';
import { type StudySize, studySize } from '../experiments/plan.js';
import { builtInStudies } from '../experiments/studies.js';
import type { Study } from '../experiments/study-fields.js';
import { parseStudy } from '../experiments/study.js';
import type { Context } from './support/context.js';
import type { GivenDocument } from './support/inputs.js';
import { defineOperation } from './support/operation.js';

/** The size of a valid study. The command and the server call this after their own ways of reading one. */
export function measureStudy(study: Study, { parts, notify }: Pick<Context, 'parts' | 'notify'>): StudySize {
  const size = studySize(study, parts);
  if (size.seconds >= LONG_SECONDS)
    notify(`This study is planned to take about ${formatDuration(size.seconds)} on one core.`);
  return size;
}

export const describeSize = ({ simulations, seconds, largest }: StudySize): string =>
  [
    `simulations             ${simulations}`,
    `time on one core        about ${formatDuration(seconds)}`,
    `the longest simulation  about ${formatDuration(largest.seconds)}`,
    `memory for each         up to ${Math.ceil(largest.bytes / 1e6)} MB`,
  ].join('\n');

async function contentsOf(study: GivenDocument): Promise<unknown> {
  if ('value' in study) return study.value;
  if ('contents' in study) return parseDocument(study.contents, study.source);
  const builtIn = builtInStudies.get(nameKey(study.name));
  if (!builtIn) throw new InputError(unknownName('study', study.name, [...builtInStudies.keys()]));
  return builtIn;
}

const plannedSeconds = z.number().describe('Planned time on one core.');

export const sizeOperation = defineOperation({
  summary: 'Check a study and tell its size, without starting it',
  inputs: { study: { kind: 'document', description: "A study, or a built-in study's name." } },
  options: {},
  answerSchema: z.object({
    simulations: z.int(),
    seconds: plannedSeconds,
    largest: z
      .object({ seconds: plannedSeconds, bytes: z.number() })
      .describe('The most that any one simulation needs.'),
  }),
  async run({ study }, _, context) {
    const source = 'source' in study ? study.source : undefined;
    return measureStudy(parseStudy(await contentsOf(study), source, context.parts), context);
  },
  answerOf: (size) => size,
});
