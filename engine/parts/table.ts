import { blend } from '../inference/estimators/blend/blend.js';
import { em } from '../inference/estimators/em.js';
import { frozen } from '../inference/estimators/frozen.js';
import { gamma } from '../inference/estimators/gamma.js';
import { independent } from '../inference/estimators/independent.js';
import { mle } from '../inference/estimators/mle.js';
import { pf } from '../inference/estimators/pf.js';
import { qForecast } from '../inference/estimators/q-forecast.js';
import { rbpf } from '../inference/estimators/rbpf.js';
import { se } from '../inference/estimators/se.js';
import { ukf } from '../inference/estimators/ukf/ukf.js';
import { InputError } from '../support/input-error.js';
import { fieldName, parseWith } from '../support/parse.js';
import { choiceIssues } from './choice-checks.js';
import { type EstimatorChoice, estimatorSchemaOf } from './choice.js';
import { controls } from './controls.js';
import { models } from './models.js';
import type { Parts } from './parts.js';
import { policies } from './policies.js';

export const estimators: Parts['estimators'] = {
  se,
  mle,
  ukf,
  pf,
  gamma,
  rbpf,
  blend,
  frozen,
  independent,
  em,
  'q-forecast': qForecast,
};

export const builtInParts: Parts = { estimators, controls, policies, models };

export const estimatorSchema = estimatorSchemaOf(builtInParts);

/** Checks the choice of one of the estimators of `parts`, and fills in its defaults. */
export function parseEstimator(input: unknown, parts = builtInParts): EstimatorChoice {
  const choice = parseWith(
    parts === builtInParts ? estimatorSchema : estimatorSchemaOf(parts),
    input,
    'estimator',
  );
  const [issue] = choiceIssues(choice, parts);
  if (issue) throw new InputError([{ field: fieldName(issue.path), message: issue.message }], 'estimator');
  return choice;
}
