import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { z } from 'zod';
import { LIMITS } from '../../engine/support/limits.js';
import type { AppEnv } from '../host.js';
import { Problem } from '../problem.js';
import { isActive } from '../status.js';
import { answer, findRun, NO_RUN, noRun, problems, queueIsFull, runParams } from './common.js';

const list = createRoute({
  operationId: 'listRuns',
  method: 'get',
  path: '/v1/runs',
  summary: 'List runs, newest first',
  request: {
    query: z.object({
      limit: z.coerce.number().int().min(1).max(100).default(20),
      cursor: z
        .string()
        .regex(/^\d{1,15}$/, 'must be the "next" of an earlier page')
        .optional(),
      search: z.string().max(LIMITS.nameLength).optional().describe('A part of the name.'),
    }),
  },
  responses: { 200: answer('A page of runs.', 'RunPage'), ...problems({ 400: 'A parameter is wrong.' }) },
});

const show = createRoute({
  operationId: 'getRun',
  method: 'get',
  path: '/v1/runs/{id}',
  summary: "Get a run's status and progress",
  request: { params: runParams },
  responses: { 200: answer('The run.', 'Run'), ...problems(NO_RUN) },
});

const showStudy = createRoute({
  operationId: 'getStudy',
  method: 'get',
  path: '/v1/runs/{id}/study',
  summary: "Get a run's study, with its defaults filled in",
  request: { params: runParams },
  responses: { 200: answer('The study.', 'Study'), ...problems(NO_RUN) },
});

const cancel = createRoute({
  operationId: 'cancelRun',
  method: 'post',
  path: '/v1/runs/{id}/cancel',
  summary: 'Stop a run, and keep its finished simulations',
  request: { params: runParams },
  responses: {
    200: answer('The run, which is cancelled.', 'Run'),
    ...problems({ ...NO_RUN, 409: 'The run is done or has failed.' }),
  },
});

const resume = createRoute({
  operationId: 'resumeRun',
  method: 'post',
  path: '/v1/runs/{id}/resume',
  summary: 'Go on with a failed or cancelled run, from its finished simulations',
  request: { params: runParams },
  responses: {
    202: answer('The run, which is queued or running.', 'Run'),
    ...problems({ ...NO_RUN, 409: 'The run is done.', 429: 'Too many runs are waiting.' }),
  },
});

const remove = createRoute({
  operationId: 'deleteRun',
  method: 'delete',
  path: '/v1/runs/{id}',
  summary: 'Stop a run and remove it with its artifacts',
  request: { params: runParams },
  responses: { 204: { description: 'It is gone.' }, ...problems(NO_RUN) },
});

export function addRunRoutes(app: OpenAPIHono<AppEnv>): void {
  app.openapi(list, async (context) => {
    const { limit, cursor, search } = context.req.valid('query');
    return context.json(
      await context.env.store.list(limit, cursor ? Number(cursor) : undefined, search),
      200,
    );
  });

  app.openapi(show, async (context) =>
    context.json(await findRun(context.env, context.req.param('id')), 200),
  );

  app.openapi(showStudy, async (context) => {
    return context.json((await context.env.store.study(context.req.param('id'))) ?? noRun(), 200);
  });

  app.openapi(cancel, async (context) => {
    const { store, dispatcher } = context.env;
    const id = context.req.param('id');
    await store.end(id, { status: 'cancelled' });
    const run = await findRun(context.env, id);
    if (run.status !== 'cancelled') throw new Problem(409, `The run has ended already, as ${run.status}.`);
    dispatcher.stop(id);
    return context.json(run, 200);
  });

  app.openapi(resume, async (context) => {
    const { store, dispatcher, limits } = context.env;
    const before = await findRun(context.env, context.req.param('id'));
    if (isActive(before)) return context.json(before, 202);
    const run = (await store.resume(before.id, limits.queuedRuns)) ?? noRun();
    if (run.status === 'done') throw new Problem(409, 'The run is done, and lacks nothing.');
    if (!isActive(run)) throw queueIsFull(context.env);
    // As with a new run, the store is enough to have it taken up.
    await dispatcher.start(run).catch(console.error);
    return context.json(run, 202);
  });

  app.openapi(remove, async (context) => {
    const { store, artifacts, dispatcher } = context.env;
    const { id } = await findRun(context.env, context.req.param('id'));
    // In this order, a crash leaves a run that can be removed again, and never files without a run.
    await store.end(id, { status: 'cancelled' });
    dispatcher.stop(id);
    await artifacts.remove(id);
    await store.remove(id);
    return context.body(null, 204);
  });
}
