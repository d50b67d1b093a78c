import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const read = (path) => readFileSync(path, 'utf8');

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

/** In their order. Other files, such as a .DS_Store or an editor's backup, are no migrations. */
export const readMigrations = (folder) =>
  readdirSync(folder)
    .filter((name) => /^\d{4}_\w+\.sql$/.test(name))
    .sort()
    .map((name) => read(`${folder}/${name}`));

/** Writes the page and the migrations into a module, since a Worker has no files to read them from. */
export async function embedAssets() {
  const page = {
    html: read('edge/page/index.html'),
    script: await bundle('edge/page/main.tsx'),
    style: await bundle('edge/page/style.css'),
  };
  const migrations = readMigrations('edge/migrations');
  writeFileSync(
    'edge/assets.ts',
    `export const page: { html: string; script: string; style: string } = ${JSON.stringify(page)};\n` +
      `export const migrations: string[] = ${JSON.stringify(migrations)};\n`,
  );
}
