import { beforeAll, describe, expect, test } from 'vitest';
import { runStudy } from '../../../experiments/run-study.js';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

export function growingContract(subject: Subject) {
  describe('a finished run', () => {
    const study = { ...tiny, name: 'Étude', volumes: { low: 0.8, high: 1.2 } };
    let id: string;
    const grow = (body: unknown, headers = {}) => subject.api.post(`/v1/runs/${id}/grow`, body, headers);
    beforeAll(async () => {
      id = await subject.api.start(study);
      await subject.api.ended(id);
    });

    test('grows into a run with the results of the larger study, and computes only what is new', async () => {
      const { api } = subject;
      const changes = { replications: 3, estimators: ['se', 'ukf'] };
      const response = await grow(changes, { 'Idempotency-Key': 'grown' });
      const grown = await response.json();
      expect([response.status, grown]).toMatchObject([
        202,
        { grownFrom: id, progress: { done: 4, total: 12 } },
      ]);
      expect((await (await grow(changes, { 'Idempotency-Key': 'grown' })).json()).id).toBe(grown.id);

      const { results, provenance } = await api.summary(grown.id);
      expect(results).toEqual((await runStudy({ ...study, ...changes })).summary.results);
      const before = await api.run(id);
      expect(before).toMatchObject({ status: 'done', progress: { done: 4, total: 4 } });
      expect(provenance.seconds).toBeGreaterThan(before.secondsSpent);
      const unnumbered = async (run: string) => (await api.rows(run)).map((row) => ({ ...row, index: 0 }));
      expect(await unnumbered(grown.id)).toEqual(expect.arrayContaining(await unnumbered(id)));
    });

    test('takes no other change', async () => {
      await expectProblem(grow({ replications: 3, seed: 2 }), 422, /^seed: differs/);
      await expectProblem(grow({ estimators: ['se'] }), 422, /^estimators: differs/);
      await expectProblem(grow({ replicatons: 3 }), 422, /did you mean "replications"/);
      await expectProblem(grow({ replications: 100_000 }), 422, /simulations/);
      await expectProblem(grow({}), 422, /adds nothing/);
      await expectProblem(grow([3]), 422, /fields that change/);
      await expectProblem(subject.api.post('/v1/runs/none/grow', { replications: 3 }), 404, /no run/);
    });

    test('is found by its name in any case', async () => {
      const { runs } = await subject.api.get(`/v1/runs?search=${encodeURIComponent('éTUDE')}`);
      expect(runs.map((run) => run.id)).toContain(id);
    });
  });
}
