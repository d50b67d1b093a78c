import type { OpenAPIHono } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { z } from 'zod';
import type { Operation } from '../../operations/support/operation.js';
import { OPERATIONS, type OperationName } from '../../operations/table.js';
import type { AppEnv } from '../host.js';
import { OPERATION_NAMES, OPERATION_ROUTES } from '../operation-routes.js';
import { Problem } from '../problem.js';
import type { Part } from '../tasks/operation.js';
import { readBody } from './body.js';
import { BAD_BODY, problems } from './common.js';

/** The schemas of the operations' answers, by their names in the OpenAPI description. */
export const answerSchemas = (): Record<string, z.ZodType> =>
  Object.fromEntries(
    OPERATION_NAMES.map((name) => [
      OPERATION_ROUTES[name].answer,
      (OPERATIONS[name] as Operation).answerSchema.extend({
        notices: z.array(z.string()).optional().describe('What was assumed or left out.'),
      }),
    ]),
  );

function formSchema({ inputs, options }: Operation): object {
  const { properties, required = [] } = z.toJSONSchema(z.object(options), { io: 'input' });
  const files = Object.entries(inputs);
  return {
    type: 'object',
    required: [...files.filter(([, { optional }]) => !optional).map(([name]) => name), ...required],
    properties: {
      ...Object.fromEntries(
        files.map(([name, { description }]) => [name, { type: 'string', format: 'binary', description }]),
      ),
      ...properties,
    },
  };
}

async function readForm(context: Context<AppEnv>, name: OperationName): Promise<Map<string, Part[]>> {
  const body = (await readBody(context, 'uploadBytes')) as BodyInit;
  const headers = { 'Content-Type': context.req.header('Content-Type') ?? '' };
  const form = await new Response(body, { headers }).formData().catch(() => {
    const names = Object.keys(OPERATIONS[name].inputs).join(', ');
    throw new Problem(400, `The body must be multipart/form-data, with parts such as ${names}.`);
  });
  const parts = new Map<string, Part[]>();
  for (const [key, value] of form) {
    if (!parts.has(key)) parts.set(key, []);
    parts.get(key)!.push(typeof value === 'string' ? value : new Uint8Array(await value.arrayBuffer()));
  }
  return parts;
}

export function addOperationRoutes(app: OpenAPIHono<AppEnv>): void {
  for (const name of OPERATION_NAMES) {
    const { path, operationId, answer } = OPERATION_ROUTES[name];
    const operation: Operation = OPERATIONS[name];
    app.openAPIRegistry.registerPath({
      operationId,
      method: 'post',
      path,
      summary: operation.summary,
      request: {
        body: { required: true, content: { 'multipart/form-data': { schema: formSchema(operation) } } },
      },
      responses: {
        200: {
          description: `The answer of "fareloop ${name}".`,
          content: { 'application/json': { schema: { $ref: `#/components/schemas/${answer}` } } },
        },
        ...problems({ ...BAD_BODY, 429: 'Too many such requests are waiting.' }),
      },
    });
    app.post(path, async (context) => {
      const { tasks, limits } = context.env;
      const json = await tasks.operate(
        { name, parts: await readForm(context, name), limits },
        context.req.raw.signal,
      );
      return context.body(json, 200, { 'Content-Type': 'application/json' });
    });
  }
}
