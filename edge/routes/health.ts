import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { VERSION } from '../../engine/support/version.js';
import { requireToken } from '../access.js';
import type { AppEnv, Host } from '../host.js';
import type { Machine } from '../machine.js';
import { Problem } from '../problem.js';
import type { Cause, Readiness } from '../readiness.js';
import { publicCause } from '../storage-fault.js';
import { answer, problems } from './common.js';

const health = createRoute({
  operationId: 'getHealth',
  method: 'get',
  path: '/health',
  summary: 'Tell that the server is alive',
  security: [],
  responses: { 200: answer('It is, and names its version.', 'Health') },
});

const ready = createRoute({
  operationId: 'getReadiness',
  method: 'get',
  path: '/ready',
  summary: 'Tell whether the server can compute and store runs, and what is waiting',
  security: [],
  responses: { 200: answer('It can.', 'Readiness'), 503: answer('It cannot, and says why.', 'Readiness') },
});

const metrics = createRoute({
  operationId: 'getMetrics',
  method: 'get',
  path: '/metrics',
  summary: 'Get the metrics of a Node server, for Prometheus',
  responses: {
    200: {
      description: "Prometheus's text format.",
      content: { 'text/plain': { schema: { type: 'string' } } },
    },
    ...problems({ 404: 'This is a Cloudflare Worker.' }),
  },
});

async function lackOfMachines(host: Host, machines: readonly Machine[]): Promise<Cause[]> {
  const lack = (message: string): Cause[] => [
    { part: 'machines', message: `${message} Lend one with "fareloop attach".` },
  ];
  if ((await host.machines.countStranded()) > 0)
    return lack('Runs are waiting for a machine that fits them.');
  if (host.computes || machines.some(({ state, threads }) => state !== 'away' && threads > 0)) return [];
  return lack('This server computes nothing itself, and no machine is there.');
}

async function inspectDatabase(host: Host): Promise<Pick<Readiness, 'causes' | 'queue' | 'machines'>> {
  try {
    await host.checkDatabase?.();
    const [queue, named] = await Promise.all([host.store.depth(), host.machines.list()]);
    // Anybody may ask, so the names stay out.
    const machines = named.map(({ name: _name, ...machine }) => machine);
    return { causes: await lackOfMachines(host, named), queue, machines };
  } catch (error) {
    return { causes: [{ part: 'database', message: publicCause(error) }], queue: null, machines: null };
  }
}

async function readinessOf(host: Host): Promise<Readiness> {
  const [database, others] = await Promise.all([inspectDatabase(host), host.inspect()]);
  const causes = [...database.causes, ...others.causes];
  return {
    ready: causes.length === 0,
    causes,
    queue: database.queue,
    workers: others.workers,
    machines: database.machines,
  };
}

export function addHealthRoutes(app: OpenAPIHono<AppEnv>): void {
  app.openapi(health, (context) => context.json({ status: 'ok' as const, version: VERSION }, 200));

  app.openapi(ready, async (context) => {
    const readiness = await readinessOf(context.env);
    context.header('Cache-Control', 'no-store');
    return readiness.ready ? context.json(readiness, 200) : context.json(readiness, 503);
  });

  app.openAPIRegistry.registerPath(metrics);
  app.get(metrics.path, requireToken, async (context) => {
    const { env } = context;
    if (!env.metrics) throw new Problem(404, "A Worker keeps no metrics. See /ready, and Cloudflare's own.");
    return context.body(await env.metrics(await readinessOf(env)), 200, {
      'Content-Type': 'text/plain; version=0.0.4; charset=utf-8',
    });
  });
}
