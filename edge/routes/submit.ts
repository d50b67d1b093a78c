import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { sha256 } from 'hono/utils/crypto';
import { z } from 'zod';
import type { StudySize } from '../../experiments/plan.js';
import type { Study } from '../../experiments/study-fields.js';
import { sizeOperation } from '../../operations/size.js';
import type { AppEnv } from '../host.js';
import { storeArtifacts } from '../lifecycle.js';
import { placeStudy } from '../placement.js';
import { Problem } from '../problem.js';
import type { Run } from '../run.js';
import { isActive } from '../status.js';
import type { NewRun } from '../store.js';
import type { Submission } from '../tasks/admit.js';
import { readBody } from './body.js';
import {
  answer,
  BAD_BODY,
  findRun,
  jsonBody,
  NO_RUN,
  noRun,
  problems,
  queueIsFull,
  runParams,
  studyBody,
} from './common.js';
import { allRows } from './results.js';

const headers = z.object({
  'Idempotency-Key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('Sent again with the same body, it gives the first run and makes no other.'),
});

const submit = createRoute({
  operationId: 'startRun',
  method: 'post',
  path: '/v1/runs',
  summary: 'Start a run of a study',
  request: { headers, body: studyBody },
  responses: {
    202: answer('The run is stored, and will be computed.', 'Run'),
    ...problems({ ...BAD_BODY, 429: 'Too many runs are waiting.' }),
  },
});

const grow = createRoute({
  operationId: 'growRun',
  method: 'post',
  path: '/v1/runs/{id}/grow',
  summary: 'Start a larger run from the simulations of one that has ended',
  request: { params: runParams, headers, body: jsonBody('Growth') },
  responses: {
    202: answer('The new run, which computes only what the other lacks.', 'Run'),
    ...problems({ ...BAD_BODY, ...NO_RUN, 409: 'The run has not ended.', 429: 'Too many runs are waiting.' }),
  },
});

const publish = createRoute({
  operationId: 'publishRun',
  method: 'post',
  path: '/v1/publications',
  summary: 'Upload a run that was computed elsewhere',
  request: { headers, body: jsonBody('Publication') },
  responses: { 201: answer('The run, which is done.', 'Run'), ...problems(BAD_BODY) },
});

const size = createRoute({
  operationId: 'sizeStudy',
  method: 'post',
  path: '/v1/sizes',
  summary: sizeOperation.summary,
  request: { body: studyBody },
  responses: { 200: answer('The server would take it.', 'Size'), ...problems(BAD_BODY) },
});

type Prepare = (submission: Submission, id: string) => Promise<Omit<NewRun, 'id' | 'key' | 'fingerprint'>>;

/** Stores the run that `prepare` makes of the body, or finds the one that an earlier request with this key made. */
async function createOnce(
  context: Context<AppEnv>,
  body: Uint8Array,
  prepare: Prepare,
): Promise<{ run: Run; isNew: boolean }> {
  const { store, artifacts, limits } = context.env;
  const key = context.req.header('Idempotency-Key') ?? null;
  // The same body grows each run into another.
  const fingerprint = `${context.req.param('id') ?? ''}${await sha256(body)}`;

  async function earlier(): Promise<Run | undefined> {
    const found = key === null ? undefined : await store.withKey(key);
    if (found && found.fingerprint !== fingerprint)
      throw new Problem(422, 'This Idempotency-Key was used with another body. Choose a new key.');
    return found?.run;
  }

  const id = crypto.randomUUID();
  let run = await earlier();
  if (!run) {
    const prepared = await prepare({ body, limits }, id);
    run = await store.create({ id, key, fingerprint, ...prepared }, limits.queuedRuns);
    if (!run && prepared.artifacts) await artifacts.remove(id);
    run ??= await earlier();
  }
  if (!run) throw queueIsFull(context.env);
  context.header('Location', `/v1/runs/${run.id}`);
  return { run, isNew: run.id === id };
}

/** Stores the run of the study that `admit` makes of the body, and has it computed. */
async function startOnce(
  context: Context<AppEnv>,
  admit: (submission: Submission) => Promise<{ study: Study; size: StudySize } & Pick<NewRun, 'inherited'>>,
): Promise<Run> {
  const body = await readBody(context, 'studyBytes');
  const { run, isNew } = await createOnce(context, body, async (submission) => {
    const { size, ...admitted } = await admit(submission);
    const placement = await placeStudy(size, context.env);
    return { ...admitted, total: size.simulations, plannedSeconds: size.seconds, placement };
  });
  // The run is stored, so it will be taken up again even if this fails.
  if (isNew) await context.env.dispatcher.start(run).catch(console.error);
  return run;
}

export function addSubmitRoutes(app: OpenAPIHono<AppEnv>): void {
  app.openapi(submit, async (context) =>
    context.json(await startOnce(context, context.env.tasks.admit), 202),
  );

  // A new run, since growing renumbers the simulations, and rows may still come for the old numbers.
  app.openapi(grow, async (context) => {
    const host = context.env;
    const grown = await startOnce(context, async (submission) => {
      const run = await findRun(host, context.req.param('id'));
      if (isActive(run)) throw new Problem(409, `The run is ${run.status}. Wait for its end, or cancel it.`);
      const study = (await host.store.study(run.id)) ?? noRun();
      return host.tasks.grow({ ...submission, run, study, rows: await allRows(host, run) });
    });
    return context.json(grown, 202);
  });

  app.openapi(publish, async (context) => {
    const { tasks, artifacts } = context.env;
    const body = await readBody(context, 'uploadBytes');
    const { run } = await createOnce(context, body, async (submission, id) => {
      const { drawn, ...checked } = await tasks.publish(submission);
      return { ...checked, artifacts: await storeArtifacts(artifacts, id, drawn) };
    });
    return context.json(run, 201);
  });

  app.openapi(size, async (context) => {
    const { tasks, limits } = context.env;
    const body = await readBody(context, 'studyBytes');
    const admitted = await tasks.admit({ body, limits });
    const { needsMachine } = await placeStudy(admitted.size, context.env);
    return context.json({ ...admitted.size, ...(needsMachine && { needsMachine }) }, 200);
  });
}
