import type { z } from 'zod';
import type { Parts } from '../engine/parts/parts.js';
import { builtInParts } from '../engine/parts/table.js';
import type { FieldIssue } from '../engine/support/field-issue.js';
import { parseWith } from '../engine/support/parse.js';
import { rivalsAsSweep } from './competition/rivals.js';
import { withDefaultTruth } from './fitted-markets.js';
import { studyIssues } from './study-checks.js';
import { type Study, studyFields, studyFieldsOf } from './study-fields.js';

/** Adds the checks between fields, which run once each field is valid. */
export const withChecks = <Fields extends z.ZodType<Study>>(
  fields: Fields,
  issuesOf: (study: Study) => FieldIssue[],
): Fields =>
  fields
    .overwrite(rivalsAsSweep)
    .overwrite(withDefaultTruth)
    .check(({ value, issues }) => {
      if (issues.length > 0) return;
      for (const issue of issuesOf(value)) issues.push({ code: 'custom', input: value, ...issue });
    });

export const studySchema = withChecks(studyFields, (study) => studyIssues(study, builtInParts));

/** Validates a study. `source` names its file in the message of an InputError. */
export function parseStudy(input: unknown, source?: string, parts?: Parts): Study {
  const schema = parts ? withChecks(studyFieldsOf(parts), (study) => studyIssues(study, parts)) : studySchema;
  return parseWith(schema, input, source);
}
