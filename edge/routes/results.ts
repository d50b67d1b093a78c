import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { JOURNAL } from '../../experiments/run-files.js';
import type { AppEnv, Host } from '../host.js';
import { Problem } from '../problem.js';
import type { Run } from '../run.js';
import { answer, findRun, NO_RUN, noRun, problems, runParams } from './common.js';

const results = createRoute({
  operationId: 'getResults',
  method: 'get',
  path: '/v1/runs/{id}/results',
  summary: "Get a run's summary so far, whatever its status",
  request: { params: runParams },
  responses: {
    200: answer('As summary.json, and marked as partial until the run is done.', 'Results'),
    ...problems({ ...NO_RUN, 429: 'Too many such requests are waiting.' }),
  },
});

const simulations = createRoute({
  operationId: 'getSimulations',
  method: 'get',
  path: '/v1/runs/{id}/simulations',
  summary: "Get a run's finished simulations, whatever its status",
  request: { params: runParams },
  responses: {
    200: {
      description: 'As simulations.jsonl. The header Fareloop-Partial is true until the run is done.',
      content: { 'application/jsonl': { schema: { type: 'string' } } },
    },
    ...problems(NO_RUN),
  },
});

/** The rows of a run, or null once it is done and they have moved into its files. */
async function storedRows(host: Host, run: Run): Promise<string[] | null> {
  if (run.status === 'done') return null;
  const rows = await host.store.rows(run);
  return (await findRun(host, run.id)).status === 'done' ? null : rows;
}

async function artifactText({ artifacts }: Host, id: string, name: string): Promise<string> {
  const content = await artifacts.get(id, name);
  if (!content) throw new Problem(404, `${name} is missing from the server's storage.`);
  return new Response(content).text();
}

/** The rows of a run, each as JSON, whatever its status. */
export async function allRows(host: Host, run: Run): Promise<string[]> {
  const rows = await storedRows(host, run);
  return rows ?? (await artifactText(host, run.id, JOURNAL)).split('\n').filter(Boolean);
}

export function addResultRoutes(app: OpenAPIHono<AppEnv>): void {
  app.openapi(results, async (context) => {
    const host = context.env;
    const run = await findRun(host, context.req.param('id'));
    const rows = await storedRows(host, run);
    const summary = rows
      ? await host.tasks.summarize({ study: (await host.store.study(run.id)) ?? noRun(), rows, run })
      : JSON.parse(await artifactText(host, run.id, 'summary.json'));
    return context.json({ partial: rows !== null, ...summary }, 200);
  });

  app.openAPIRegistry.registerPath(simulations);
  app.get('/v1/runs/:id/simulations', async (context) => {
    const host = context.env;
    const run = await findRun(host, context.req.param('id'));
    const rows = await storedRows(host, run);
    const text = rows ? rows.map((row) => `${row}\n`).join('') : await artifactText(host, run.id, JOURNAL);
    return context.body(text, 200, {
      'Content-Type': 'application/jsonl',
      'Fareloop-Partial': String(rows !== null),
    });
  });
}
