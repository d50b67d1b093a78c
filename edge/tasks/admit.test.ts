import { expect, test } from 'vitest';
import { SERVER_LIMITS } from '../../engine/support/limits.js';
import { resolveMarket } from '../../experiments/markets.js';
import { builtInStudies } from '../../experiments/studies.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { admitStudy } from './admit.js';

const admit = (study: object) =>
  admitStudy({ body: Buffer.from(JSON.stringify(study)), limits: SERVER_LIMITS.node });

test.each([...builtInStudies])('a Node server takes the built-in study %s', async (name, study) => {
  expect((await admit(study)).study.name).toBe(name);
});

test('a study that would take long to check is refused for its size, before the checks between fields', async () => {
  // Equal names are the first thing that those checks would find.
  const markets = Array.from({ length: 40 }, () => resolveMarket('domestic'));
  await expect(admit({ ...tiny, markets })).rejects.toThrow(/^markets: have about \d+ parameters/);
  const volumes = Object.fromEntries(Array.from({ length: 20_000 }, (_, at) => [`v${at}`, 1]));
  await expect(admit({ ...tiny, volumes, estimators: ['se', 'se'] })).rejects.toThrow(
    /^replications: makes 80000/,
  );
});

test('so is a sweep of many estimators over many parameters, and long YAML', async () => {
  const estimators = Array.from({ length: 100 }, () => 'pf');
  const sweep = { setting: 'particles', values: Array.from({ length: 100 }, (_, at) => at + 1) };
  await expect(admit({ markets: ['domestic'], estimators, sweep, replications: 1 })).rejects.toThrow(
    /10000 variants/,
  );
  const body = Buffer.from(`markets: [${'a,'.repeat(40_000)}]`);
  await expect(admitStudy({ body, limits: SERVER_LIMITS.node })).rejects.toThrow(/YAML is read up to 64 KB/);
});
