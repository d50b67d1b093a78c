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

export const wranglerEnvironment = (folder: string) => ({
  // These three keep wrangler off the network.
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_LOG_PATH: join(folder, 'logs'),
  WRANGLER_REGISTRY_PATH: join(folder, 'registry'),
  NO_COLOR: '1',
});

export interface Service {
  /** What its announcement named. */
  url: string;
  output(): string;
  /** Both answer with the exit status. */
  exited(): Promise<number | null>;
  kill(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Real servers on loopback, in one scratch folder. `close` ends those that it started. */
export class Hosts {
  readonly folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  private readonly closers: (() => Promise<unknown>)[] = [];

  onClose(closer: () => Promise<unknown>): void {
    this.closers.push(closer);
  }

  async close(): Promise<void> {
    await Promise.all(this.closers.map((closer) => closer()));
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

  worker(redis: string, more: string[] = []): Promise<Service> {
    const words = [MAIN, 'worker', '--redis', redis, '--backend', 'wasm', '--workers', '1', ...more];
    const env = { ...process.env, XDG_CACHE_HOME: this.folder };
    return this.launch(process.execPath, words, /Waiting for simulations/, { env });
  }

  attach(url: string, words: string[] = [], token = ''): Promise<Service> {
    const compute = words.includes('--redis') ? [] : ['--backend', 'wasm', '--workers', '1'];
    const env = { ...process.env, FARELOOP_TOKEN: token, XDG_CACHE_HOME: this.folder };
    return this.launch(process.execPath, [MAIN, 'attach', url, ...compute, ...words], /Attached to/, { env });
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

  /** The Worker as `npm run cloudflare` serves it, with the migrations applied after the SQL file `seed`. */
  async wranglerDev(words: string[], seed?: string): Promise<Service> {
    const wrangler = fromRoot('node_modules/wrangler/bin/wrangler.js');
    const state = ['--local', '--persist-to', join(this.folder, 'wrangler')];
    const env = { ...process.env, ...wranglerEnvironment(this.folder) };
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
      exited: async () => (await done).status,
      async kill(signal: NodeJS.Signals = 'SIGKILL') {
        if (!hasEnded()) process.kill(hasChildren ? -child.pid! : child.pid!, signal);
        return (await done).status;
      },
    };
    this.onClose(() => service.kill());
    const announcement = await until(`${words.join(' ')} to start`, () => {
      if (hasEnded()) throw new Error(service.output());
      return ready.exec(service.output());
    });
    return { ...service, url: announcement[1] };
  }
}
