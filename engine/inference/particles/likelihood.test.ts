import { expect, test } from 'vitest';
import { expectClose } from '../../../test/helpers/close.js';
import { estimatorFor, openWorkspace } from '../../../test/helpers/estimators.js';
import {
  exactCase,
  likelihoodConformance,
  logLikelihoodOf,
  TWO_CELLS,
} from '../../../test/suites/conformance/likelihood.js';
import { describeDemand } from '../../model/demand/demand.js';
import { AnyModelCloud } from './any-model-cloud.js';

likelihoodConformance(openWorkspace);

const { market, departures, exact } = exactCase(TWO_CELLS);

test.each(['prior', 'guided'])(
  'the cloud of any model has it too, with the %s proposal',
  async (proposal) => {
    const { model } = describeDemand(market);
    const workspace = { ...openWorkspace(), createCloud: (spec: any) => new AnyModelCloud(model, spec) };
    const filter = await estimatorFor({ type: 'pf', particles: 10_000, proposal }, market, workspace);
    expectClose([await logLikelihoodOf(filter, departures)], [exact], 0, 0.1);
  },
);

test("where the elasticities play no part, rbpf has gamma's", async () => {
  const [own, other] = [
    await estimatorFor({ type: 'rbpf', particles: 5 }, market),
    await estimatorFor('gamma', market),
  ];
  expectClose([await logLikelihoodOf(own, departures)], [await logLikelihoodOf(other, departures)], 0, 0.01);
});

test('a saved state with unequal weights goes on to the same log-likelihood', async () => {
  const create = () => estimatorFor({ type: 'pf', particles: 100, resampleBelow: 0 }, market);
  const [whole, resumed] = [await create(), await create()];
  await logLikelihoodOf(whole, departures.slice(0, 3));
  await resumed.restore!(await whole.save!());
  const rest = departures.slice(3);
  expect(await logLikelihoodOf(resumed, rest)).toBe(await logLikelihoodOf(whole, rest));
});
