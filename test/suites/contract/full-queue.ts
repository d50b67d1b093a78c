import { expect, test } from 'vitest';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

/** It leaves the queue full. */
export function fullQueueContract(subject: Subject) {
  test('a full queue gets 429 until a run has ended', async () => {
    const { api } = subject;
    const { queuedRuns } = (await api.get('/v1/catalog')).limits;
    // Each is far more work than the test lasts, in short simulations.
    const slow = { ...tiny, replications: 1000, departures: 100 };
    const answers = await Promise.all(
      Array.from({ length: queuedRuns + 2 }, () => api.post('/v1/runs', slow)),
    );
    answers.sort((a, b) => a.status - b.status);
    expect(answers.map(({ status }) => status)).toEqual([...Array(queuedRuns).fill(202), 429, 429]);
    expect(answers[queuedRuns].headers.get('Retry-After')).toBe('30');
    await expectProblem(answers[queuedRuns], 429, /queued/);
    const cancelled = await api.post(`/v1/runs/${(await answers[0].json()).id}/cancel`);
    expect(await cancelled.text()).toContain('"status":"cancelled"');
    expect((await api.post('/v1/runs', tiny)).status).toBe(202);
  });
}
