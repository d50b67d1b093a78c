import { createRoute, type OpenAPIHono } from '@hono/zod-openapi';
import { z } from 'zod';
import { AVAILABILITY_KINDS } from '../../engine/control/availability.js';
import { covarianceSchema } from '../../engine/inference/belief/form.js';
import { COMMON_OPTIONS } from '../../engine/parts/choice.js';
import { SYSTEM_NAMES, systems } from '../../engine/parts/systems.js';
import { estimatorSchema } from '../../engine/parts/table.js';
import { BUILT_IN_COMPETITIONS } from '../../experiments/competition/competitions.js';
import { BUILT_IN_MARKETS } from '../../experiments/markets.js';
import { BUILT_IN_NETWORKS } from '../../experiments/networks.js';
import { builtInStudies } from '../../experiments/studies.js';
import { studyFields } from '../../experiments/study-fields.js';
import { worldSettings } from '../../experiments/sweep-settings.js';
import type { Catalog } from '../components.js';
import { ESTIMATOR_DESCRIPTIONS, STUDY_QUESTIONS } from '../descriptions.js';
import type { AppEnv } from '../host.js';
import { answer, problems } from './common.js';

const catalog = createRoute({
  operationId: 'getCatalog',
  method: 'get',
  path: '/v1/catalog',
  summary: 'List what a study can name, and the limits and machines of this server',
  responses: { 200: answer('The catalog.', 'Catalog'), ...problems() },
});

/** Each estimator with the JSON Schemas of its options, the common ones among them. */
function describeEstimators(): Catalog['estimators'] {
  const [, withOptions] = estimatorSchema.in.options;
  return Object.fromEntries(
    withOptions.options.map(({ shape: { type, ...options } }) => [
      type.value,
      z.toJSONSchema(z.object(options), { io: 'input' }).properties ?? {},
    ]),
  );
}

const describeSystems = (): Catalog['systems'] =>
  Object.fromEntries(
    Object.entries(systems).map(([type, { options }]) => [
      type,
      z.toJSONSchema(z.object(options), { io: 'input' }).properties ?? {},
    ]),
  );

export function addCatalogRoute(app: OpenAPIHono<AppEnv>): void {
  app.openapi(catalog, async (context) =>
    context.json(
      {
        studies: [...builtInStudies.values()].map((study) => ({ ...study })),
        defaults: studyFields.omit({ markets: true, estimators: true }).parse({}),
        markets: [...BUILT_IN_MARKETS],
        networks: [...BUILT_IN_NETWORKS],
        competitions: [...BUILT_IN_COMPETITIONS],
        referenceSystems: SYSTEM_NAMES,
        systems: describeSystems(),
        estimators: describeEstimators(),
        descriptions: { estimators: ESTIMATOR_DESCRIPTIONS, studies: STUDY_QUESTIONS },
        commonOptions: COMMON_OPTIONS,
        worldSettings: Object.keys(worldSettings),
        availability: [...AVAILABILITY_KINDS],
        covariance: [...covarianceSchema.options],
        limits: context.env.limits,
        machines: await context.env.machines.list(),
      },
      200,
    ),
  );
}
