import { afterAll, beforeAll, describe } from 'vitest';
import { Client } from '../test/helpers/edge/client.js';
import { Hosts } from '../test/helpers/edge/hosts.js';
import { runLocally } from '../test/helpers/edge/studies.js';
import { findProgram } from '../test/helpers/programs.js';
import { estimatesContract } from '../test/suites/contract/estimates.js';
import { importsContract } from '../test/suites/contract/imports.js';
import { operationsContract } from '../test/suites/contract/operations.js';
import { publishingContract } from '../test/suites/contract/publishing.js';
import { refusalsContract } from '../test/suites/contract/refusals.js';
import { runsContract } from '../test/suites/contract/runs.js';
import { sharingContract } from '../test/suites/contract/sharing.js';
import { mixedStudy, type Subject } from '../test/suites/contract/subject.js';

const token = 'a-token-for-tests';

const HOSTS = [
  { name: 'Node', start: (hosts: Hosts) => hosts.serve([], token) },
  {
    name: 'Node with Redis and two workers',
    skip: !findProgram('redis-server'),
    async start(hosts: Hosts) {
      const { url } = await hosts.redis();
      const [server] = await Promise.all([
        hosts.serve(['--redis', url], token),
        hosts.worker(url),
        hosts.worker(url),
      ]);
      return server;
    },
  },
  { name: 'workerd', start: (hosts: Hosts) => hosts.workerd(['--var', `FARELOOP_TOKEN:${token}`]) },
];

const scratch = new Hosts();
let local: Subject['local'];
beforeAll(async () => void (local = await runLocally(mixedStudy, scratch.folder)));
afterAll(() => scratch.close());

for (const { name, skip, start } of HOSTS) {
  describe.skipIf(skip)(`on ${name}`, () => {
    const subject = { token } as Subject;
    let hosts: Hosts;
    beforeAll(async () => {
      hosts = new Hosts();
      subject.api = new Client((await start(hosts)).url, { Authorization: `Bearer ${token}` });
      subject.local = local;
    });
    afterAll(() => hosts.close());

    sharingContract(subject);
    runsContract(subject);
    publishingContract(subject);
    estimatesContract(subject);
    importsContract(subject);
    operationsContract(subject);
    refusalsContract(subject);
  });
}
