import { z } from 'zod';
import type { COMPONENTS } from '../components.js';
import type { Host } from '../host.js';
import { Problem } from '../problem.js';
import type { Run } from '../run.js';

type Components = typeof COMPONENTS;

/** The library validates no body against a reference. Tasks do that, off the main thread and with the engine's messages. */
export const schemaOf = (name: keyof Components) => ({ schema: { $ref: `#/components/schemas/${name}` } });

/** Typed as the schema that it refers to, so that the compiler holds a handler to it. */
export const answer = <Name extends keyof Components>(description: string, name: Name) => ({
  description,
  content: { 'application/json': schemaOf(name) as unknown as { schema: Components[Name] } },
});

/** The error responses of a route, beside the 401 that all of /v1 shares. */
export const problems = (descriptions: Record<number, string> = {}) =>
  Object.fromEntries(
    Object.entries({ 401: 'The token is missing or wrong.', ...descriptions }).map(
      ([status, description]) => [
        status,
        { description, content: { 'application/problem+json': schemaOf('Problem') } },
      ],
    ),
  );

export const NO_RUN = { 404: 'There is no such run.' };

export const BAD_BODY = {
  400: 'The body cannot be read.',
  413: 'The body is too large.',
  422: 'The content is not valid, or is more work than this server takes.',
};

export const jsonBody = (name: keyof Components) => ({
  required: true,
  content: { 'application/json': schemaOf(name) },
});

export const studyBody = {
  required: true,
  content: { 'application/json': schemaOf('Study'), 'application/yaml': schemaOf('Study') },
};

export const runParams = z.object({ id: z.string() });

export function noRun(): never {
  throw new Problem(404, 'There is no run with this id.');
}

export const queueIsFull = ({ limits }: Host): Problem =>
  new Problem(429, `${limits.queuedRuns} runs are queued already. Wait, or cancel one.`);

export const findRun = async ({ store }: Host, id: string): Promise<Run> => (await store.get(id)) ?? noRun();
