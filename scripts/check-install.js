// Installs the package as a stranger would, from its tarball and from git, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'fareloop-install-'));
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

async function checkServer(folder, command) {
  const server = spawn(command, ['serve', '--port', '0', '--data', 'data'], { cwd: folder });
  const closed = once(server, 'close');
  try {
    const address = await new Promise((found, fail) => {
      let printed = '';
      server.stderr.on('data', (text) => {
        const match = /http:\/\/[\w.]+:\d+/.exec((printed += text));
        if (match) found(match[0]);
      });
      closed.then(() => fail(new Error(`serve ended:\n${printed}`)));
    });
    const page = await (await fetch(address)).text();
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], address));
    assert.equal(script.status, 200);
    assert.equal((await fetch(`${address}/v1/runs`)).status, 200);
  } finally {
    server.kill();
    await closed;
  }
}

function checkTypes(folder) {
  const example = /^```ts\n(.*?)^```/ms.exec(readFileSync('docs/library.md', 'utf8'))[1];
  const misuse = '// @ts-expect-error A market is no number.\nexport const misuse = () => optimize(1);\n';
  writeFileSync(join(folder, 'example.ts'), example + misuse);
  const compiler = resolve('node_modules/typescript/bin/tsc');
  run(
    folder,
    process.execPath,
    compiler,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'example.ts',
  );
  assert.match(run(folder, process.execPath, 'example.js'), /^ukf \d/m);
}

async function checkInstall(name, source, ...flags) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module", "private": true}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...flags, source);
  const command = join(folder, 'node_modules/.bin/fareloop');
  assert.match(run(folder, command, 'run', 'quick'), /^ukf +\d/m);
  run(folder, command, 'simulate', '--market', 'domestic', '--departures', '5', '--out', 'history.csv');
  const { estimate } = JSON.parse(
    run(folder, command, 'estimate', 'history.csv', '--market', 'domestic', '--json'),
  );
  assert.equal(estimate.volume.length, 22);
  await checkServer(folder, command);
  checkTypes(folder);
  assert.match(
    run(folder, process.execPath, 'node_modules/fareloop/examples/library/loop.mjs'),
    /revenue: \d/,
  );
  console.log(`works when installed from ${name}`);
}

try {
  const [{ filename, files }] = Object.values(
    JSON.parse(run('.', 'npm', 'pack', '--json', '--pack-destination', scratch)),
  );
  const needed = /^(package\.json|[A-Z]+(\.md|\.cff)?|(docs|examples)\/.*|dist\/.*(\.js|\.json|\.d\.ts))$/;
  assert.deepEqual(
    files.filter(({ path }) => !needed.test(path) || /\btest\b/.test(path)),
    [],
  );
  await checkInstall('the tarball without optional packages', join(scratch, filename), '--omit=optional');
  await checkInstall(
    'git',
    `git+${pathToFileURL(resolve('.'))}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
