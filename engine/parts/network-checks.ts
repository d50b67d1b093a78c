import { isNetworkControl, NETWORK_CONTROLS } from '../control/network/names.js';
import type { FieldIssue } from '../support/field-issue.js';
import type { EstimatorChoice } from './choice.js';

const issue = (option: string, message: string): FieldIssue => ({ path: [option], message });

function* onFlight({ control, resolves, cluster }: EstimatorChoice): Generator<FieldIssue> {
  if (isNetworkControl(control))
    yield issue('control', `${control} is for a network, and this is a single flight`);
  for (const [option, value] of Object.entries({ resolves, cluster }))
    if (value !== undefined) yield issue(option, 'is for a network, and this is a single flight');
}

function* onNetwork({ control, pool = 1 }: EstimatorChoice): Generator<FieldIssue> {
  if (control !== undefined && !isNetworkControl(control))
    yield issue(
      'control',
      `${control} is for a single flight; a network takes ${NETWORK_CONTROLS.join(', ')}`,
    );
  if (pool > 1)
    yield issue('pool', 'is for a single flight; on a network, "cluster" merges the markets that are alike');
}

/** The options of an estimator that do not fit where it sells: on a network, or on a single flight. */
export const settingIssues = (choice: EstimatorChoice, isNetwork: boolean): FieldIssue[] => [
  ...(isNetwork ? onNetwork(choice) : onFlight(choice)),
];
