import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { migrations } from '../../../edge/assets.js';
import { bestDriver } from '../../../edge/node/sqlite-drivers.js';
import { fromRoot } from '../command.js';

const literal = (value: unknown): string =>
  typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);

/** The SQL that makes D1 hold the fixture of a format, as wrangler left it then. */
export async function asD1(format: number, folder: string): Promise<string> {
  const copy = join(folder, 'fixture.db');
  cpSync(fromRoot(`test/fixtures/server-v${format}/runs.db`), copy);
  const connection = await bestDriver()(copy);
  const applied = readdirSync(fromRoot('edge/migrations')).filter((name) => /^\d+_\w+\.sql$/.test(name));
  const statements = [
    ...migrations.slice(0, format),
    'CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY, name TEXT UNIQUE, applied_at TIMESTAMP);',
    ...applied
      .sort()
      .slice(0, format)
      .map((name) => `INSERT INTO d1_migrations (name) VALUES ('${name}');`),
  ];
  for (const table of ['runs', 'studies', 'simulations'])
    for (const row of await connection.batch([[`SELECT * FROM ${table}`]]))
      statements.push(`INSERT INTO ${table} VALUES (${Object.values(row as object).map(literal)});`);
  await connection.close();
  return statements.join('\n');
}
