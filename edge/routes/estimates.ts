import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { z } from 'zod';
import { DATE_ORDERS } from '../../engine/files/dates.js';
import { DECIMAL_MARKS } from '../../engine/files/numbers.js';
import { parseWith } from '../../engine/support/parse.js';
import type { AppEnv } from '../host.js';
import { Problem } from '../problem.js';
import { refuse } from '../tasks/admit.js';
import { readBody } from './body.js';
import { answer, BAD_BODY, problems } from './common.js';

/** The parts of the form that are no files. */
const settingsSchema = z.object({
  estimator: z.string().max(2000).default('ukf').describe('A name, or options as in a study.'),
  dates: z.enum(DATE_ORDERS).optional().describe('How to read 03/04/2026, where the history leaves it open.'),
  decimal: z.enum(DECIMAL_MARKS).optional().describe('How to read 1,234 and 1.234.'),
  describe: z
    .stringbool()
    .default(false)
    .describe('"true" adds the names of classes and slices to the answer.'),
});

const estimate = createRoute({
  operationId: 'estimateDemand',
  method: 'post',
  path: '/v1/estimates',
  summary: 'Estimate demand from a history',
  request: {
    body: {
      required: true,
      content: {
        'multipart/form-data': {
          schema: {
            type: 'object',
            required: ['market', 'history'],
            properties: {
              market: {
                type: 'string',
                format: 'binary',
                description: "A file, or a built-in market's name.",
              },
              history: { type: 'string', format: 'binary' },
              ...(z.toJSONSchema(settingsSchema, { io: 'input' }).properties as object),
            },
          },
        },
      },
    },
  },
  responses: {
    200: answer('The estimates after the last departure.', 'Estimate'),
    ...problems({ ...BAD_BODY, 429: 'Too many estimates are waiting.' }),
  },
});

/** A client may send a file's content as a file or as text. */
const contentOf = async (part: string | Blob): Promise<Uint8Array> =>
  new Uint8Array(await new Blob([part]).arrayBuffer());

export function addEstimateRoute(app: OpenAPIHono<AppEnv>): void {
  app.openapi(estimate, async (context) => {
    const { tasks, limits } = context.env;
    const body = (await readBody(context, 'uploadBytes')) as BodyInit;
    const headers = { 'Content-Type': context.req.header('Content-Type') ?? '' };
    const form = await new Response(body, { headers }).formData().catch(() => {
      throw new Problem(400, 'The body must be multipart/form-data, with the parts market and history.');
    });
    const market =
      form.get('market') ?? refuse('market', "is missing; send a file, or a built-in market's name");
    const history = form.get('history') ?? refuse('history', 'is missing; send a history file');
    const { estimator, describe, ...spelling } = parseWith(settingsSchema, Object.fromEntries(form));
    const isName = typeof market === 'string' && !market.includes(':');
    const upload = {
      market: isName ? market.trim() : await contentOf(market),
      history: await contentOf(history),
      estimator,
      describe,
      spelling,
      limits,
    };
    return context.json(await tasks.estimate(upload), 200);
  });
}
