import { OpenAPIHono } from '@hono/zod-openapi';
import { secureHeaders } from 'hono/secure-headers';
import { InputError } from '../engine/support/input-error.js';
import { fieldName } from '../engine/support/parse.js';
import { guardTokenless, requireToken } from './access.js';
import type { AppEnv } from './host.js';
import { asProblem, Problem } from './problem.js';
import { addArtifactRoute } from './routes/artifacts.js';
import { addCatalogRoute } from './routes/catalog.js';
import { addEventRoute } from './routes/events.js';
import { addHealthRoutes } from './routes/health.js';
import { addMachineRoutes } from './routes/machines.js';
import { addDescriptionRoute } from './routes/openapi.js';
import { addOperationRoutes } from './routes/operations.js';
import { addPageRoutes } from './routes/page.js';
import { addResultRoutes } from './routes/results.js';
import { addRunRoutes } from './routes/runs.js';
import { addSubmitRoutes } from './routes/submit.js';
import { isStorageFault, publicCause } from './storage-fault.js';

/** The API and its page. Every host calls `app.fetch(request, host)`. */
export const app = new OpenAPIHono<AppEnv>({
  defaultHook(result) {
    if (result.success) return;
    const issues = result.error.issues.map(({ path, message }) => ({ field: fieldName(path), message }));
    throw new Problem(400, new InputError(issues).message, issues);
  },
});

app.use(secureHeaders({ strictTransportSecurity: false }), guardTokenless);
app.use('/v1/*', requireToken, async ({ env }, next) => {
  await env.checkDatabase?.();
  return next();
});

addHealthRoutes(app);
addDescriptionRoute(app);
addPageRoutes(app);
addCatalogRoute(app);
addSubmitRoutes(app);
addRunRoutes(app);
addEventRoute(app);
addResultRoutes(app);
addArtifactRoute(app);
addOperationRoutes(app);
addMachineRoutes(app);

app.notFound(() => new Problem(404, 'There is no such route; /openapi.json lists them.').toResponse());

app.onError((error) => {
  const problem = asProblem(error);
  if (problem) return problem.toResponse();
  console.error(error);
  return isStorageFault(error)
    ? new Problem(503, `The server's storage failed (${publicCause(error)}). Try again.`).toResponse()
    : new Problem(500, 'The server failed. Its log has the cause.').toResponse();
});
