import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { z } from 'zod';
import { VERSION } from '../../engine/support/version.js';
import { COMPONENTS } from '../components.js';
import type { AppEnv } from '../host.js';
import { answerSchemas } from './operations.js';

/** From the schemas that do the validating. Each stands once, and the others refer to it. */
function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries({ ...COMPONENTS, ...answerSchemas() }))
    registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri: (id) => `#/components/schemas/${id}` });
  return Object.fromEntries(
    Object.entries(schemas).map(([id, { $id: _id, $schema: _dialect, ...schema }]) => [id, schema]),
  );
}

const description = createRoute({
  operationId: 'getDescription',
  method: 'get',
  path: '/openapi.json',
  summary: 'Get this description',
  security: [],
  responses: {
    200: { description: 'OpenAPI 3.1', content: { 'application/json': { schema: { type: 'object' } } } },
  },
});

export function addDescriptionRoute(app: OpenAPIHono<AppEnv>): void {
  let text: string | undefined;
  app.openAPIRegistry.registerPath(description);
  app.get(description.path, (context) => {
    text ??= JSON.stringify({
      ...app.getOpenAPI31Document({
        openapi: '3.1.0',
        info: { title: 'fareloop', version: VERSION, description: 'Runs studies and serves their results.' },
        security: [{ token: [] }],
      }),
      components: {
        securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
        schemas: componentSchemas(),
      },
    });
    return context.body(text, 200, { 'Content-Type': 'application/json' });
  });
}
