import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runSchema } from '../../../edge/run.js';
import { runStudy } from '../../../experiments/run-study.js';
import { answerOf, scratchFolder } from '../../helpers/command.js';
import { duopoly } from '../../helpers/competitions.js';
import { tiny } from '../../helpers/edge/studies.js';
import { expectProblem, MARKUP, mixedStudy, type Subject } from './subject.js';

export function runsContract(subject: Subject) {
  describe('a run', () => {
    let accepted: Response, id: string, stream: Response, events: string;
    const artifact = (name: string, headers = {}) =>
      subject.api.send(`/v1/runs/${id}/artifacts/${name}`, { headers });

    beforeAll(async () => {
      accepted = await subject.api.post('/v1/runs', mixedStudy);
      ({ id } = await accepted.clone().json());
      stream = await subject.api.send(`/v1/runs/${id}/events`);
      events = await stream.text();
    });

    test('is accepted with its id, status and place', async () => {
      expect([accepted.status, accepted.headers.get('Location')]).toEqual([202, `/v1/runs/${id}`]);
      expect(await accepted.json()).toMatchObject({ status: 'queued', progress: { done: 0, total: 16 } });
    });

    test('streams its progress until it is done', async () => {
      const runs = [...events.matchAll(/^data: (.*)$/gm)].map(([, data]) =>
        runSchema.strict().parse(JSON.parse(data)),
      );
      const counts = runs.map(({ progress }) => progress.done);
      expect(stream.headers.get('Content-Type')).toBe('text/event-stream');
      expect(counts).toEqual(counts.toSorted((a, b) => a - b));
      expect(runs.at(-1)).toMatchObject({ status: 'done', progress: { done: 16, total: 16 } });
      expect(runs.at(-1)).toEqual(await subject.api.run(id));
    });

    test('gives the results of fareloop run', async () => {
      const { results, study } = await subject.api.summary(id);
      expect(results).toEqual(subject.local.results);
      expect(await subject.api.get(`/v1/runs/${id}/study`)).toEqual(study);
    });

    test('serves every artifact that it lists, and they make a folder that the command opens', async () => {
      const { artifacts } = await subject.api.run(id);
      const folder = scratchFolder();
      expect(artifacts.map(({ name }) => name)).toEqual(
        expect.arrayContaining(['summary.json', 'simulations.csv', 'report.html', 'figures/efficiency.svg']),
      );
      for (const { name, contentType, bytes, sha256 } of artifacts) {
        const response = await artifact(name);
        const content = Buffer.from(await response.arrayBuffer());
        expect(response.headers.get('Content-Type')).toBe(contentType);
        expect([content.length, createHash('sha256').update(content).digest('hex')]).toEqual([bytes, sha256]);
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), content);
      }
      expect((await answerOf('report', folder)).results).toEqual(subject.local.results);
    });

    test('answers 304 to the ETag of the same artifact only', async () => {
      const headers = { 'If-None-Match': (await artifact('summary.json')).headers.get('ETag') };
      expect((await artifact('summary.json', headers)).status).toBe(304);
      expect((await artifact('simulations.csv', headers)).status).toBe(200);
    });

    test('keeps names as text', async () => {
      const report = await artifact('report.html');
      const html = await report.text();
      expect(html).toContain('Zürich');
      expect(html).not.toContain(MARKUP);
      expect(report.headers.get('Content-Security-Policy')).toMatch(/^sandbox;/);
      expect(report.headers.get('X-Content-Type-Options')).toBe('nosniff');
      expect(report.headers.has('X-Injected')).toBe(false);
      expect(await (await artifact('simulations.csv')).text()).toContain("\n'=1+1");
    });

    test('has no artifact outside its list', async () => {
      const names = [
        '..%2F..%2Fruns.db',
        `..%2F${id}%2Fsummary.json`,
        '../../../../runs.db',
        '..%5Cruns.db',
        'figures',
        'summary.json%00',
      ];
      for (const name of names)
        expect(await subject.api.rawStatus(`/v1/runs/${id}/artifacts/${name}`)).toBe(404);
      await expectProblem(artifact('summary.txt'), 404, /summary\.json/);
    });

    test('cannot be cancelled once it is done, and is gone once it is deleted', async () => {
      await expectProblem(subject.api.post(`/v1/runs/${id}/cancel`), 409, /done/);
      expect((await subject.api.send(`/v1/runs/${id}`, { method: 'DELETE' })).status).toBe(204);
      for (const path of ['', '/study', '/events', '/artifacts/summary.json'])
        await expectProblem(subject.api.send(`/v1/runs/${id}${path}`), 404, /no run/);
      await expectProblem(subject.api.post(`/v1/runs/${id}/cancel`), 404, /no run/);
    });
  });

  test('a study of a network gives the results of the library, with a linear program too', async () => {
    const estimators = ['ukf', { type: 'ukf', label: 'lp', control: 'lp' }];
    const study = { networks: ['connection'], estimators, replications: 1, departures: 4, burnIn: 2 };
    const { results } = await subject.api.summary(await subject.api.start(study));
    expect(results).toEqual((await runStudy(study)).summary.results);
  });

  test('a study of a competition gives the results of the library', async () => {
    const lineup = { competitions: [duopoly()], estimators: ['leg-emsr-em', 'se'], rivals: ['fcfs', 'se'] };
    const study = { ...lineup, replications: 1, departures: 4, burnIn: 2, warmUp: 5 };
    const { airlines } = await subject.api.summary(await subject.api.start(study));
    expect(airlines).toEqual((await runStudy(study)).summary.airlines);
  });

  test('a study is sized without being started, from YAML too', async () => {
    const { api } = subject;
    const yaml = 'name: only sized\nmarkets: [domestic]\nestimators: [se, ukf]\nreplications: 7';
    const size = await (await api.post('/v1/sizes', yaml, { 'Content-Type': 'application/yaml' })).json();
    expect(size).toMatchObject({ simulations: 14, seconds: expect.any(Number) });
    expect(await api.get('/v1/runs?search=only+sized')).toEqual({ runs: [], next: null });
  });

  test('one Idempotency-Key makes one run, even when its requests come at once', async () => {
    const send = (study: object) => subject.api.post('/v1/runs', study, { 'Idempotency-Key': 'once' });
    const study = { ...tiny, name: 'once' };
    const answers = [...(await Promise.all([send(study), send(study), send(study)])), await send(study)];
    const { runs } = await subject.api.get('/v1/runs?search=once');
    expect(runs).toHaveLength(1);
    for (const answer of answers)
      expect([answer.status, (await answer.json()).id]).toEqual([202, runs[0].id]);
    await expectProblem(send({ ...study, seed: 2 }), 422, /another body/);
    expect((await subject.api.ended(runs[0].id)).status).toBe('done');
  });

  test('runs are listed newest first, in pages that a new run does not shift', async () => {
    const { api } = subject;
    const ids = [];
    for (const name of ['paged 1', 'Paged 2', 'paged 3']) ids.push(await api.start({ ...tiny, name }));
    const first = await api.get('/v1/runs?search=paged&limit=2');
    ids.push(await api.start({ ...tiny, name: 'paged 4' }));
    const second = await api.get(`/v1/runs?search=paged&limit=2&cursor=${first.next}`);
    expect([...first.runs, ...second.runs].map(({ name }) => name)).toEqual([
      'paged 3',
      'Paged 2',
      'paged 1',
    ]);
    expect(second.next).toBeNull();
    await expectProblem(api.send('/v1/runs?limit=0'), 400, /^limit/);
    await expectProblem(api.send('/v1/runs?cursor=x'), 400, /^cursor/);
    for (const id of ids) await api.ended(id);
  });

  test('a cancelled run stays as it was, and makes way for the next', async () => {
    const { api } = subject;
    const id = await api.start({ ...tiny, markets: ['domestic'], replications: 100, departures: 30 });
    await api.when(id, ({ progress }) => progress.done > 0);
    const cancelled = await (await api.post(`/v1/runs/${id}/cancel`)).json();
    expect(cancelled.status).toBe('cancelled');
    expect((await api.ended(await api.start(tiny))).status).toBe('done');
    expect(await (await api.post(`/v1/runs/${id}/cancel`)).json()).toEqual(cancelled);
    await expectProblem(api.send(`/v1/runs/${id}/artifacts/summary.json`), 404, /cancelled/);
  });
}
