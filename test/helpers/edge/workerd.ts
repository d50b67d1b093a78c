import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { fromRoot } from '../command.js';
import { type Hosts, wranglerEnvironment } from './hosts.js';

/*
 * `wrangler dev` puts a second workerd before the Worker, as a proxy. Both close a connection after 5 s of rest, so a
 * request that the proxy sends on one of nearly that age is lost if the Worker is busy just then, and a POST is not sent
 * again. Here the Worker is reached directly, on the bindings of wrangler.toml.
 */

async function bundle(entry: string, folder: string) {
  const compiled = [];
  const { outputFiles } = await build({
    entryPoints: [fromRoot(entry)],
    bundle: true,
    write: false,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    external: ['node:*'],
    logLevel: 'error',
    plugins: [
      {
        name: 'compiled-wasm',
        setup: ({ onResolve }) =>
          onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
            const contents = readFileSync(join(resolveDir, path));
            compiled.push({ type: 'CompiledWasm', path: join(folder, basename(path)), contents });
            return { path: `./${basename(path)}`, external: true };
          }),
      },
    ],
  });
  return [{ type: 'ESModule', path: join(folder, 'worker.js'), contents: outputFiles[0].text }, ...compiled];
}

/** The Worker of `entry` on workerd, with a database that the SQL of `scripts` has made. */
export async function startWorkerd(hosts: Hosts, entry: string, token: string, scripts: string[]) {
  Object.assign(process.env, wranglerEnvironment(hosts.folder));
  const fromWrangler = createRequire(fromRoot('node_modules/wrangler/package.json'));
  const [wrangler, { Miniflare }] = ['wrangler', 'miniflare'].map((name) => fromWrangler(name));
  const workerd = new Miniflare({
    ...wrangler.unstable_getMiniflareWorkerOptions(fromRoot('wrangler.toml')).workerOptions,
    modules: await bundle(entry, hosts.folder),
    modulesRoot: hosts.folder,
    bindings: { FARELOOP_TOKEN: token },
    host: '127.0.0.1',
    port: 0,
    cf: false,
    unsafeTriggerHandlers: true,
    handleRuntimeStdio: (...streams) => streams.forEach((stream) => stream.resume()),
  });
  hosts.onClose(() => workerd.dispose());
  const database = await workerd.getD1Database('DATABASE');
  const statements = scripts.flatMap((script) => wrangler.unstable_splitSqlQuery(script));
  await database.batch(statements.map((sql) => database.prepare(sql)));
  return { url: (await workerd.ready).origin as string };
}
