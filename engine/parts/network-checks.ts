import { isNetworkControl, NETWORK_CONTROLS } from '../control/network/names.js';
import type { FieldIssue } from '../support/field-issue.js';
import type { EstimatorChoice } from './choice.js';
import type { Parts } from './parts.js';

const issue = (option: string, message: string): FieldIssue => ({ path: [option], message });

function* onFlight({ control, resolves, cluster }: EstimatorChoice): Generator<FieldIssue> {
  if (isNetworkControl(control))
    yield issue('control', `${control} is for a network, and this is a single flight`);
  for (const [option, value] of Object.entries({ resolves, cluster }))
    if (value !== undefined) yield issue(option, 'is for a network, and this is a single flight');
}

function* onNetwork(
  { type, control, pool = 1, cluster, policy }: EstimatorChoice,
  parts: Parts,
): Generator<FieldIssue> {
  if (control !== undefined && !isNetworkControl(control))
    yield issue(
      'control',
      `${control} is for a single flight; a network takes ${NETWORK_CONTROLS.join(', ')}`,
    );
  if (pool > 1)
    yield issue('pool', 'is for a single flight; on a network, "cluster" merges the markets that are alike');
  if (!cluster) return;
  if (!parts.estimators[type].uncertainty) {
    const able = Object.keys(parts.estimators).filter((name) => parts.estimators[name].uncertainty);
    yield issue('cluster', `needs variances to weigh by, and ${type} has none; these do: ${able.join(', ')}`);
  }
  if (policy) yield issue('policy', 'needs the whole covariance, which merging loses; leave out "cluster"');
}

/** The options of an estimator that do not fit where it sells: on a network, or on a single flight. */
export const settingIssues = (choice: EstimatorChoice, isNetwork: boolean, parts: Parts): FieldIssue[] => [
  ...(isNetwork ? onNetwork(choice, parts) : onFlight(choice)),
];
