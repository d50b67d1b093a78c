import type { SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromRoot, MAIN, start } from '../command.js';

const PATIENCE_MILLISECONDS = 150_000;

/** The first answer of `probe` that is truthy. */
export async function until<T>(
  what: string,
  probe: () => T | Promise<T>,
): Promise<NonNullable<Exclude<T, false>>> {
  for (const started = Date.now(); Date.now() - started < PATIENCE_MILLISECONDS; await sleep(50)) {
    const answer = await probe();
    if (answer) return answer as NonNullable<Exclude<T, false>>;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export interface Service {
  /** What its announcement named. */
  url: string;
  output(): string;
  /** Answers with the exit status. */
  kill(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Real servers on loopback, in one scratch folder. `close` ends those that it started. */
export class Hosts {
  readonly folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  private readonly services: Service[] = [];

  async close(): Promise<void> {
    await Promise.all(this.services.map((service) => service.kill()));
    rmSync(this.folder, { recursive: true, force: true });
  }

  serve(words: string[] = [], token = ''): Promise<Service> {
    const defaults = ['--port', '0', '--data', join(this.folder, 'data')];
    const compute = words.includes('--redis') ? [] : ['--backend', 'wasm', '--workers', '2'];
    const env = { ...process.env, FARELOOP_TOKEN: token };
    return this.launch(
      process.execPath,
      [MAIN, 'serve', ...defaults, ...compute, ...words],
      /Serving (\S+)/,
      { env },
    );
  }

  worker(redis: string): Promise<Service> {
    const words = [MAIN, 'worker', '--redis', redis, '--backend', 'wasm', '--workers', '1'];
    return this.launch(process.execPath, words, /Waiting for simulations/);
  }

  /** It keeps nothing across a restart unless it is told to SAVE. */
  async redis(port?: number): Promise<Service> {
    port ??= await freePort();
    const words = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', this.folder];
    return {
      ...(await this.launch('redis-server', words, /Ready to accept/)),
      url: `redis://127.0.0.1:${port}`,
    };
  }

  /** workerd through wrangler and wrangler.toml, with the migrations applied after the SQL file `seed`. */
  async workerd(words: string[], seed?: string): Promise<Service> {
    const wrangler = fromRoot('node_modules/wrangler/bin/wrangler.js');
    const state = ['--local', '--persist-to', join(this.folder, 'wrangler')];
    const env = {
      ...process.env,
      // These three keep wrangler off the network.
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
      WRANGLER_SEND_METRICS: 'false',
      WRANGLER_HIDE_BANNER: 'true',
      WRANGLER_LOG_PATH: join(this.folder, 'logs'),
      WRANGLER_REGISTRY_PATH: join(this.folder, 'registry'),
      NO_COLOR: '1',
    };
    const options = { cwd: fromRoot(''), env };
    const steps = [
      ...(seed ? [['execute', 'fareloop', '--file', seed]] : []),
      ['migrations', 'apply', 'fareloop'],
    ];
    for (const step of steps) {
      const { status, stdout, stderr } = await start(
        process.execPath,
        [wrangler, 'd1', ...step, ...state],
        options,
      ).done;
      if (status !== 0) throw new Error(stdout + stderr);
    }
    const address = ['--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0'];
    return this.launch(
      process.execPath,
      [wrangler, 'dev', ...words, ...state, ...address],
      /Ready on (http\S+)/,
      options,
      true,
    );
  }

  private async launch(
    program: string,
    words: string[],
    ready: RegExp,
    options: SpawnOptions = {},
    hasChildren = false,
  ): Promise<Service> {
    const { child, printed, done } = start(program, words, { ...options, detached: hasChildren });
    const hasEnded = (): boolean => child.exitCode !== null || child.signalCode !== null;
    const service = {
      url: '',
      output: () => printed.stdout + printed.stderr,
      async kill(signal: NodeJS.Signals = 'SIGKILL') {
        if (!hasEnded()) process.kill(hasChildren ? -child.pid! : child.pid!, signal);
        return (await done).status;
      },
    };
    this.services.push(service);
    const announcement = await until(`${words.join(' ')} to start`, () => {
      if (hasEnded()) throw new Error(service.output());
      return ready.exec(service.output());
    });
    return { ...service, url: announcement[1] };
  }
}
