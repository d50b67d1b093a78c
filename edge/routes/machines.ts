import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { z } from 'zod';
import { parseWith } from '../../engine/support/parse.js';
import { VERSION } from '../../engine/support/version.js';
import { type PlannedSimulation, planStudy } from '../../experiments/plan.js';
import { fitsPlan } from '../../experiments/row.js';
import type { AppEnv } from '../host.js';
import { awaitsArtifacts, failRun } from '../lifecycle.js';
import { failureSchema, finishedRowsSchema, reportSchema, versionSchema } from '../machine.js';
import { Problem } from '../problem.js';
import { refuse } from '../tasks/admit.js';
import { parseJson } from '../tasks/draw.js';
import { readBody } from './body.js';
import { answer, BAD_BODY, findRun, jsonBody, NO_RUN, noRun, problems } from './common.js';

/** A run that outlives this many machines without a new row is taken to be what kills them. */
const MOST_LAPSES = 6;
const LAPSED = `${MOST_LAPSES} machines in turn fell silent over it, and none finished a simulation. It may need more memory than they have.`;

const machineParams = z.object({
  machine: z.string().max(100).describe('Chosen by the machine, anew at each start.'),
});
const claimParams = machineParams.extend({ id: z.string() });
const refusals = problems({ ...BAD_BODY, 409: 'The machine is of another version.' });

const report = createRoute({
  operationId: 'reportMachine',
  method: 'put',
  path: '/v1/machines/{machine}',
  summary: 'For "fareloop attach": offer a machine, renew its claims, and get new ones',
  request: { params: machineParams, body: jsonBody('MachineReport') },
  responses: { 200: answer('What it is to compute.', 'Claims'), ...refusals },
});

const leave = createRoute({
  operationId: 'detachMachine',
  method: 'delete',
  path: '/v1/machines/{machine}',
  summary: 'For "fareloop attach": hand back the runs of a machine',
  request: { params: machineParams },
  responses: { 204: { description: 'It holds none.' }, ...problems() },
});

const showClaim = createRoute({
  operationId: 'getClaim',
  method: 'get',
  path: '/v1/machines/{machine}/runs/{id}',
  summary: 'For "fareloop attach": get what a run still lacks',
  request: { params: claimParams },
  responses: { 200: answer('Its study and the missing simulations.', 'Claim'), ...problems(NO_RUN) },
});

const storeRows = createRoute({
  operationId: 'storeSimulations',
  method: 'post',
  path: '/v1/machines/{machine}/runs/{id}/simulations',
  summary: 'For "fareloop attach": store finished simulations',
  request: { params: claimParams, body: jsonBody('FinishedRows') },
  responses: { 204: { description: 'They are stored, or no longer wanted.' }, ...refusals },
});

const fail = createRoute({
  operationId: 'reportFailure',
  method: 'post',
  path: '/v1/machines/{machine}/runs/{id}/failure',
  summary: 'For "fareloop attach": fail a run over simulations that keep throwing',
  request: { params: claimParams, body: jsonBody('Failure') },
  responses: { 204: { description: 'The run has failed, if the machine held it.' }, ...refusals },
});

/** The version comes first, since another release may send other fields. */
async function readMessage<Schema extends z.ZodType>(
  context: Context<AppEnv>,
  schema: Schema,
): Promise<z.output<Schema>> {
  const message = parseJson(await readBody(context, 'uploadBytes'));
  const { version } = parseWith(versionSchema, message);
  if (version === VERSION) return parseWith(schema, message);
  throw new Problem(
    409,
    `This server runs fareloop ${VERSION} and the machine ${version}. Releases may differ in their results, so attach with ${VERSION}.`,
  );
}

export function addMachineRoutes(app: OpenAPIHono<AppEnv>): void {
  app.openapi(report, async (context) => {
    const { store, machines } = context.env;
    const reported = await readMessage(context, reportSchema);
    const runs: string[] = [];
    for (const { id, lapses } of await machines.report(context.req.param('machine'), reported)) {
      const underway = reported.underway.filter(({ run }) => run === id);
      if (underway.length > 0) await store.noteUnderway(id, underway);
      if (lapses < MOST_LAPSES) runs.push(id);
      else await store.end(id, { status: 'failed', error: LAPSED });
    }
    return context.json({ runs }, 200);
  });

  app.openapi(leave, async (context) => {
    await context.env.machines.leave(context.req.param('machine'));
    return context.body(null, 204);
  });

  app.openapi(showClaim, async (context) => {
    const { store } = context.env;
    const run = await findRun(context.env, context.req.param('id'));
    const study = (await store.study(run.id)) ?? noRun();
    return context.json({ study, missing: run.status === 'done' ? [] : await store.missing(run) }, 200);
  });

  // A row depends on its study and its index alone, so it is as good from a machine whose claim has lapsed.
  app.openapi(storeRows, async (context) => {
    const { store, dispatcher } = context.env;
    const { rows, share } = await readMessage(context, finishedRowsSchema);
    const before = await store.get(context.req.param('id'));
    const study = before?.needsMachine && (await store.study(before.id));
    if (!study) return context.body(null, 204);

    // Only these rows' places are planned, since a whole plan takes long.
    const plan: PlannedSimulation[] = [];
    const indices = rows.map(({ index }) => index).filter((index) => index < before.progress.total);
    for (const simulation of planStudy(study, indices)) plan[simulation.index] = simulation;
    for (const [at, row] of rows.entries())
      if (!fitsPlan(row, plan)) refuse(`rows[${at}]`, `is not simulation ${row.index} of this study`);
    const run = await store.record(before.id, rows, share);
    if (run && awaitsArtifacts(run)) await dispatcher.start(run);
    return context.body(null, 204);
  });

  app.openapi(fail, async (context) => {
    const { store, machines } = context.env;
    const { indices, reason } = await readMessage(context, failureSchema);
    const { machine, id } = context.req.valid('param');
    const name = await machines.holder(machine, id);
    if (name === undefined) return context.body(null, 204);
    const { progress } = await findRun(context.env, id);
    if (indices.some((index) => index >= progress.total)) refuse('indices', 'are not all of this study');
    await failRun(store, id, indices, `${reason} (on ${name})`);
    return context.body(null, 204);
  });
}
