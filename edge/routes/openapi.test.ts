import { expect, test } from 'vitest';
import { app } from '../app.js';

const describeApi = async () =>
  (await app.request('http://localhost/openapi.json', {}, { local: true })).json();

test('the description changes only on purpose (vitest -u renews it)', async () => {
  const description = await describeApi();
  description.info.version = 'any';
  await expect(`${JSON.stringify(description, null, 1)}\n`).toMatchFileSnapshot(
    '../../test/fixtures/openapi.json',
  );
});

test('every answer with a body says what that holds', async () => {
  const { paths, components } = await describeApi();
  const bare = Object.entries(paths).flatMap(([path, methods]) =>
    Object.values(methods).flatMap(({ responses }) =>
      Object.keys(responses)
        .filter((status) => !['204', '304'].includes(status) && !responses[status].content)
        .map((status) => `${path} ${status}`),
    ),
  );
  expect(bare).toEqual([]);
  expect(components.schemas.Results.required).toEqual(expect.arrayContaining(['study', 'formatVersion']));
});

test('it has every route of the API, and each of its references leads somewhere', async () => {
  const description = await describeApi();
  const described = Object.entries(description.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  const served = app.routes
    .filter(({ method, path }) => method !== 'ALL' && !/^\/(page\.\w+)?$/.test(path))
    .map(({ method, path }) => `${method} ${path.replaceAll(/:(\w+)({.*})?/g, '{$1}')}`);
  expect(new Set(described)).toEqual(new Set(served));
  for (const [, target] of JSON.stringify(description).matchAll(/"\$ref":"#\/([^"]*)"/g))
    expect(description).toHaveProperty(target.split('/'));
});
