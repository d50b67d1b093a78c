import { beforeAll, describe, expect, test } from 'vitest';
import { readinessSchema } from '../../../edge/readiness.js';
import type { Run } from '../../../edge/run.js';
import { runStudy } from '../../../experiments/run-study.js';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

/** Long enough to be cancelled in its middle. */
const resumable = {
  ...tiny,
  markets: ['domestic'],
  estimators: [{ type: 'pf', particles: 1000 }],
  replications: 12,
  departures: 60,
};
let unbroken: ReturnType<typeof runStudy> | undefined;

/** What a team needs of one server: turns, an outlook, and work that is never thrown away. */
export function sharingContract(subject: Subject) {
  const rowsOf = async (id: string) => {
    const response = await subject.api.send(`/v1/runs/${id}/simulations`);
    const lines = (await response.text()).split('\n').filter(Boolean);
    return { partial: response.headers.get('Fareloop-Partial'), lines };
  };

  test('an idle server is ready, and says so without the token', async () => {
    const response = await fetch(`${subject.api.url}/ready`);
    expect([response.status, readinessSchema.strict().parse(await response.json())]).toMatchObject([
      200,
      { ready: true, causes: [], queue: { runs: 0, simulations: 0, seconds: 0 } },
    ]);
  });

  describe('while a large run is computed', () => {
    const large = {
      ...tiny,
      markets: ['domestic'],
      estimators: ['se', 'ukf'],
      replications: 500,
      departures: 30,
    };
    let id: string, running: Run;
    beforeAll(async () => {
      id = await subject.api.start(large);
      running = await subject.api.when(id, ({ progress }) => progress.done >= 6);
      return async () => void (await subject.api.send(`/v1/runs/${id}`, { method: 'DELETE' }));
    });

    test('it tells how far it is and how long it should take, and the server what is waiting', async () => {
      expect(running.shareDone).toBeGreaterThan(0);
      expect(running.shareDone).toBeLessThan(0.5);
      expect(running.secondsLeft).toBeGreaterThan(0);
      const { queue } = await subject.api.get('/ready');
      expect(queue.runs).toBe(1);
      expect(queue.simulations).toBeGreaterThan(500);
      expect(queue.simulations).toBeLessThanOrEqual(994);
    });

    test('a small one does not wait for its end', async () => {
      expect((await subject.api.ended(await subject.api.start(tiny))).status).toBe('done');
      expect((await subject.api.run(id)).progress.done).toBeLessThan(500);
    });

    test('its results so far can be read, marked as partial', async () => {
      const { partial, provenance, results } = await subject.api.get(`/v1/runs/${id}/results`);
      expect([partial, provenance.simulations % 2, results[0].estimator]).toEqual([true, 0, 'se']);
      expect(provenance.simulations).toBeGreaterThan(0);
      expect(results[0].efficiency.mean).toBeGreaterThan(0);
    });
  });

  test('a cancelled run keeps its rows, and is resumed to the results of an unbroken one', async () => {
    const { api } = subject;
    const id = await api.start(resumable);
    await api.when(id, ({ progress }) => progress.done > 0);
    const cancelled: Run = await (await api.post(`/v1/runs/${id}/cancel`)).json();
    const kept = await rowsOf(id);
    expect([cancelled.status, kept.partial]).toEqual(['cancelled', 'true']);
    expect(kept.lines.length).toBeGreaterThanOrEqual(cancelled.progress.done);

    const resumed = await api.post(`/v1/runs/${id}/resume`);
    expect(resumed.status).toBe(202);
    expect((await resumed.json()).progress.done).toBeGreaterThanOrEqual(kept.lines.length);
    const summary = await api.summary(id);
    expect(summary.results).toEqual((await (unbroken ??= runStudy(resumable))).summary.results);
    expect(await api.get(`/v1/runs/${id}/results`)).toEqual({ partial: false, ...summary });
    // A row holds its estimator's time, so one that was computed again would differ.
    const all = await rowsOf(id);
    expect([all.partial, all.lines.length]).toEqual(['false', 12]);
    expect(all.lines.map((line) => JSON.parse(line))).toEqual(
      expect.arrayContaining(kept.lines.map((line) => JSON.parse(line))),
    );
    await expectProblem(api.post(`/v1/runs/${id}/resume`), 409, /done/);
  });
}
