import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Client } from '../../test/helpers/edge/client.js';
import { asD1 } from '../../test/helpers/edge/d1-seed.js';
import { Hosts } from '../../test/helpers/edge/hosts.js';

test('wrangler migrates a database of format 2, and serves a Worker that goes on with its runs', async () => {
  const hosts = new Hosts();
  onTestFinished(() => hosts.close());
  const seed = join(hosts.folder, 'seed.sql');
  writeFileSync(seed, await asD1(2, hosts.folder));
  const api = new Client((await hosts.wranglerDev(['--var', 'FARELOOP_LOCAL:true'], seed)).url);

  const [interrupted] = (await api.get('/v1/runs')).runs;
  await api.send(`/cdn-cgi/handler/scheduled?time=${Date.now() + 3_600_000}`);
  expect((await api.summary(interrupted.id)).provenance.device).toMatch(/^format 2 \+ /);

  expect((await api.form('/v1/plans', { network: 'connection', control: 'lp' })).status).toBe(200);
});
