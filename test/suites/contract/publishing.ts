import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, startFareloop } from '../../helpers/command.js';
import { expectProblem, type Subject } from './subject.js';

export function publishingContract(subject: Subject) {
  const publish = (folder: string) =>
    startFareloop(['publish', folder, '--to', subject.api.url, '--json'], {
      env: { ...process.env, FARELOOP_TOKEN: subject.token },
    }).done;

  function publication() {
    const read = (name: string) => readFileSync(join(subject.local.folder, name), 'utf8');
    const rows = read('simulations.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return { ...JSON.parse(read('summary.json')), rows };
  }

  describe('publishing', () => {
    test('uploads a run once, and serves the report that the server drew', async () => {
      const folder = scratchFolder();
      cpSync(subject.local.folder, folder, { recursive: true });
      writeFileSync(join(folder, 'report.html'), '<p>uploaded</p>');
      const run = JSON.parse((await publish(folder)).stdout);
      expect(run).toMatchObject({
        status: 'done',
        published: true,
        url: `${subject.api.url}/#/runs/${run.id}`,
      });
      expect((await subject.api.summary(run.id)).results).toEqual(subject.local.results);
      const report = await (await subject.api.send(`/v1/runs/${run.id}/artifacts/report.html`)).text();
      expect(report).toContain('<svg');
      expect(report).not.toContain('uploaded');
      expect(JSON.parse((await publish(folder)).stdout).id).toBe(run.id);
    });

    test('takes its results from the rows alone', async () => {
      const response = await subject.api.post('/v1/publications', { ...publication(), results: [] });
      expect((await subject.api.summary((await response.json()).id)).results).toEqual(subject.local.results);
    });

    test('takes a run of the first release as the dense one that it was', async () => {
      const {
        study: { covariance: _, ...study },
        ...rest
      } = publication();
      const response = await subject.api.post('/v1/publications', { ...rest, study });
      expect((await subject.api.summary((await response.json()).id)).study.covariance).toBe('dense');
    });

    test('refuses rows that are not those of the study', async () => {
      const valid = publication();
      const [first, second, ...rest] = valid.rows;
      const send = (change: object) => subject.api.post('/v1/publications', { ...valid, ...change });
      await expectProblem(send({ rows: rest }), 422, /holds 14 simulations, and the study has 16/);
      await expectProblem(send({ rows: [first, first, ...rest] }), 422, /rows\[1\].*twice/);
      await expectProblem(
        send({ rows: [first, { ...second, estimator: 'other' }, ...rest] }),
        422,
        /rows\[1\]: is not/,
      );
      await expectProblem(
        send({ rows: [{ ...first, revenue: '<b>' }, second, ...rest] }),
        422,
        /rows\[0\]: revenue/,
      );
      await expectProblem(send({ study: { ...valid.study, estimators: ['./own.js'] } }), 422, /local module/);
      await expectProblem(send({ formatVersion: 2, rows: null }), 422, /newer fareloop/);
      await expectProblem(subject.api.post('/v1/publications', '<html>'), 400, /not valid JSON/);
    });
  });
}
