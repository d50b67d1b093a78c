import type { OpenAPIHono } from '@hono/zod-openapi';
import { etag } from 'hono/etag';
import { z } from 'zod';
import type { AppEnv } from '../host.js';
import { Problem } from '../problem.js';
import { findRun, problems, runParams } from './common.js';

/** Opened directly, a report or a figure runs no script and is not part of this site. */
const POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const TYPES = ['application/json', 'application/jsonl', 'text/csv', 'text/html', 'image/svg+xml'];

export function addArtifactRoute(app: OpenAPIHono<AppEnv>): void {
  // OpenAPI has no way to say that a parameter may hold a slash, so the route is described and added apart.
  app.openAPIRegistry.registerPath({
    operationId: 'getArtifact',
    method: 'get',
    path: '/v1/runs/{id}/artifacts/{name}',
    summary: "Get a file of a run's folder",
    request: {
      params: runParams.extend({
        name: z.string().describe('Such as summary.json or figures/efficiency.svg.'),
      }),
    },
    responses: {
      200: {
        description: 'The file, with an ETag. The run lists the type of each.',
        content: Object.fromEntries(TYPES.map((type) => [type, { schema: { type: 'string' } }])),
      },
      304: { description: 'If-None-Match names its ETag.' },
      ...problems({ 404: 'There is no such run or file, or the run is not done.' }),
    },
  });

  app.get('/v1/runs/:id/artifacts/:name{.+}', etag(), async (context) => {
    const run = await findRun(context.env, context.req.param('id'));
    if (run.status !== 'done')
      throw new Problem(404, `The run has no artifacts: its status is ${run.status}.`);
    const artifact = run.artifacts.find(({ name }) => name === context.req.param('name'));
    if (!artifact) {
      throw new Problem(
        404,
        `The run has no such file. It has ${run.artifacts.map(({ name }) => name).join(', ')}.`,
      );
    }
    const content = await context.env.artifacts.get(run.id, artifact.name);
    if (!content) throw new Problem(404, `${artifact.name} is missing from the server's storage.`);
    // Hono answers HEAD by dropping the body, which would leave its file open.
    if (context.req.method === 'HEAD') await content.cancel();
    return context.newResponse(context.req.method === 'HEAD' ? null : content, 200, {
      'Content-Type': artifact.contentType,
      'Content-Security-Policy': POLICY,
      'Cache-Control': 'private, no-cache',
      ETag: `"${artifact.sha256}"`,
    });
  });
}
