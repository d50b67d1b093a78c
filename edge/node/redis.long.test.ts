import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { createSecureContext, createServer as createTlsServer } from 'node:tls';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Client, readinessWith } from '../../test/helpers/edge/client.js';
import { Hosts, until } from '../../test/helpers/edge/hosts.js';
import { startRelay } from '../../test/helpers/edge/relay.js';
import { tiny } from '../../test/helpers/edge/studies.js';
import { findProgram } from '../../test/helpers/programs.js';

async function setUp() {
  const hosts = new Hosts();
  onTestFinished(() => hosts.close());
  const redis = await hosts.redis();
  function forward(socket: Socket): Socket[] {
    const onward = connect(Number(new URL(redis.url).port), '127.0.0.1');
    socket.pipe(onward).pipe(socket);
    return [socket, onward].map((each) => each.on('error', () => {}));
  }
  return { hosts, redis, forward };
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

describe.skipIf(!findProgram('redis-server'))('with Redis', () => {
  test('connections that die without a reset are replaced, also those that die as they are made', async () => {
    const { hosts, forward } = await setUp();
    const sockets: Socket[] = [];
    let swallowed: number | null = null;
    const relay = createServer({ allowHalfOpen: true }, (socket) => {
      if (swallowed === null) return void sockets.push(...forward(socket));
      swallowed++;
      socket.on('error', () => {}).resume();
    });
    const url = `redis://127.0.0.1:${await listen(relay)}`;
    const [server, worker] = await Promise.all([hosts.serve(['--redis', url]), hosts.worker(url)]);
    const api = new Client(server.url);
    await api.summary(await api.start(tiny));

    swallowed = 0;
    for (const socket of sockets) socket.unpipe().resume();
    const id = await api.start(tiny);
    expect(await readinessWith(api, 'redis')).toMatchObject({
      status: 503,
      queue: { runs: 1 },
      workers: null,
    });
    // The server's, and the worker's three.
    await until('new connections', () => swallowed >= 4);
    swallowed = null;
    expect((await api.ended(id)).status).toBe('done');
    expect(await readinessWith(api)).toMatchObject({ status: 200 });
    // An idle worker hears of a job only on its blocking connection.
    expect((await api.ended(await api.start(tiny))).status).toBe('done');

    for (const socket of sockets) socket.unpipe().resume();
    expect(await Promise.all([server.kill('SIGINT'), worker.kill('SIGINT')])).toEqual([0, 0]);
  });

  test.skipIf(!findProgram('openssl'))('rediss:// reaches a Redis that is routed by its name', async () => {
    const { hosts, forward } = await setUp();
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(hosts.folder, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const context = createSecureContext({ key: readFileSync(key), cert: readFileSync(cert) });
    // It has no certificate for a client that gives no name.
    const proxy = createTlsServer(
      { SNICallback: (name, use) => use(null, name === 'localhost' ? context : undefined) },
      forward,
    );
    const url = `rediss://localhost:${await listen(proxy)}`;
    vi.stubEnv('NODE_EXTRA_CA_CERTS', cert);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await hosts.worker(url)).output()).toMatch(/^Waiting for simulations/);
  });

  test('a failover that leaves the connections open is followed to the new primary', async () => {
    const { hosts, redis } = await setUp();
    const [promoted, name] = await Promise.all([hosts.redis(), startRelay(redis.url)]);
    const [server, worker] = await Promise.all([hosts.serve(['--redis', name.url]), hosts.worker(name.url)]);
    const api = new Client(server.url);
    await readinessWith(api);

    const demoted = new Redis(redis.url);
    await demoted.replicaof('127.0.0.1', new URL(promoted.url).port).finally(() => demoted.disconnect());
    const id = await api.start(tiny);
    expect((await readinessWith(api, 'redis')).causes[0].message).toMatch(/replica/);
    await until('the worker to notice', () => worker.output().includes('is a replica'));
    name.target = promoted.url;
    expect((await api.ended(id)).status).toBe('done');
    await readinessWith(api);
    // A warning or two, and not one for each command.
    for (const service of [server, worker]) expect(service.output().match(/warning/g).length).toBeLessThan(5);
  });
});
