import { isNetworkControl } from '../control/network/names.js';
import { covarianceOption } from '../inference/belief/form.js';
import type { EstimatorDefinition } from '../inference/estimator.js';
import type { FieldIssue } from '../support/field-issue.js';
import { type EstimatorChoice, PREREQUISITES } from './choice.js';
import { DEFAULT_CONTROL, DEFAULT_MODEL, type Parts } from './parts.js';

/** Why an estimator's markets cannot be pooled or clustered, or null. */
export function lackOfVariances({ type }: EstimatorChoice, { estimators }: Parts): string | null {
  if (estimators[type].uncertainty) return null;
  const able = Object.keys(estimators).filter((name) => estimators[name].uncertainty);
  return `needs variances to weigh by, and ${type} has none; these do: ${able.join(', ')}`;
}

/** What is wrong between the options of an estimator whose options are each valid. */
export function* choiceIssues(choice: EstimatorChoice, parts: Parts): Generator<FieldIssue> {
  const { type, model = DEFAULT_MODEL, control = DEFAULT_CONTROL, policy, pool = 1 } = choice;
  const { hybridOnly, uncertainty, options } = parts.estimators[type];
  const issue = (option: string, message: string): FieldIssue => ({ path: [option], message });
  const those = (fits: (definition: EstimatorDefinition) => unknown): string =>
    Object.keys(parts.estimators)
      .filter((name) => fits(parts.estimators[name]))
      .join(', ');

  for (const [option, needed] of Object.entries(PREREQUISITES)) {
    if (choice[option] !== undefined && choice[needed] === undefined)
      yield issue(option, `has no effect without "${needed}"`);
  }
  if (hybridOnly && model !== DEFAULT_MODEL) {
    const general = those((definition) => !definition.hybridOnly);
    yield issue('model', `${type} works on the hybrid model only; these work on any: ${general}`);
  }
  const merging = pool > 1 ? 'pool' : choice.cluster && 'cluster';
  const lack = merging && lackOfVariances(choice, parts);
  if (lack) yield issue(merging, lack);
  if (choice.overbooking === 'learnt' && control !== DEFAULT_CONTROL && !isNetworkControl(control))
    yield issue(
      'overbooking',
      `only the control ${DEFAULT_CONTROL} plans by learnt rates, and ${control} takes a fixed limit`,
    );
  if (options.covariance === covarianceOption && choice.covariance === 'low-rank' && model !== DEFAULT_MODEL)
    yield issue('covariance', 'low-rank needs the hybrid demand model; use auto or dense');
  if (!policy) return;
  if (uncertainty !== 'belief') {
    const able = those((definition) => definition.uncertainty === 'belief');
    yield issue('policy', `needs the whole covariance, which ${type} does not keep; these do: ${able}`);
  }
  if (merging)
    yield issue('policy', `needs the whole covariance, which pooling loses; leave out "${merging}"`);
  if (parts.policies[policy].hasBonus && parts.controls[control]?.ignoresBonus)
    yield issue('control', `${control} goes by the fares alone, so the policy ${policy} cannot steer it`);
}
