import { afterAll, beforeAll, describe } from 'vitest';
import { Client } from '../test/helpers/edge/client.js';
import { asD1 } from '../test/helpers/edge/d1-seed.js';
import { Hosts } from '../test/helpers/edge/hosts.js';
import { runLocally } from '../test/helpers/edge/studies.js';
import { startWorkerd } from '../test/helpers/edge/workerd.js';
import { findProgram } from '../test/helpers/programs.js';
import { estimatesContract } from '../test/suites/contract/estimates.js';
import { fullQueueContract } from '../test/suites/contract/full-queue.js';
import { growingContract } from '../test/suites/contract/growing.js';
import { importsContract } from '../test/suites/contract/imports.js';
import { machinesContract } from '../test/suites/contract/machines.js';
import { operationsContract } from '../test/suites/contract/operations.js';
import { publishingContract } from '../test/suites/contract/publishing.js';
import { refusalsContract } from '../test/suites/contract/refusals.js';
import { runsContract } from '../test/suites/contract/runs.js';
import { sharingContract } from '../test/suites/contract/sharing.js';
import { mixedStudy, type Subject } from '../test/suites/contract/subject.js';
import { nodeSuite } from '../test/suites/hosts/node.js';
import { redisSuite } from '../test/suites/hosts/redis.js';
import { workerdSuite } from '../test/suites/hosts/workerd.js';
import { migrations } from './assets.js';

/* Starting a server costs more than most tests do, so each kind is started once and meets its suites in turn. */

const token = 'a-token-for-tests';

const COMPUTING = [runsContract, sharingContract];
const ANSWERING = [
  growingContract,
  publishingContract,
  estimatesContract,
  importsContract,
  operationsContract,
  refusalsContract,
];

const HOSTS = [
  {
    name: 'Node',
    start: (hosts: Hosts) => hosts.serve(['--workers', '1', '--checkpoint', '1'], token),
    suites: [nodeSuite, ...COMPUTING, ...ANSWERING, fullQueueContract],
  },
  {
    name: 'Node with Redis and two workers',
    skip: !findProgram('redis-server'),
    async start(hosts: Hosts) {
      const redis = await hosts.redis();
      const [server, ...workers] = await Promise.all([
        hosts.serve(['--redis', redis.url], token),
        hosts.worker(redis.url, ['--checkpoint', '1']),
        hosts.worker(redis.url),
      ]);
      return { url: server.url, redis, workers };
    },
    suites: [sharingContract, redisSuite],
  },
  {
    name: 'Node without threads',
    start: (hosts: Hosts) => hosts.serve(['--workers', '0'], token),
    suites: [machinesContract],
  },
  {
    name: 'workerd',
    async start(hosts: Hosts) {
      const scripts = [await asD1(1, hosts.folder), ...migrations.slice(1)];
      return startWorkerd(hosts, 'test/helpers/edge/faulty-worker.ts', token, scripts);
    },
    suites: [workerdSuite, ...COMPUTING, ...ANSWERING, machinesContract, fullQueueContract],
  },
];

const scratch = new Hosts();
let local: Subject['local'];
beforeAll(async () => void (local = await runLocally(mixedStudy, scratch.folder)));
afterAll(() => scratch.close());

for (const { name, skip, start, suites } of HOSTS) {
  describe.skipIf(skip)(`on ${name}`, () => {
    const subject = { token } as Subject;
    let hosts: Hosts;
    beforeAll(async () => {
      hosts = new Hosts();
      const { url, ...services } = await start(hosts);
      const api = new Client(url, { Authorization: `Bearer ${token}` });
      Object.assign(subject, { api, local, services, folder: hosts.folder });
    });
    afterAll(() => hosts.close());

    for (const suite of suites) suite(subject);
  });
}
