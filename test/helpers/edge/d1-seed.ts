import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrations } from '../../../edge/assets.js';
import { bestDriver } from '../../../edge/node/sqlite-drivers.js';

const literal = (value: unknown): string =>
  typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);

/** Writes the SQL that makes D1 hold a database of format 1, as wrangler left it then. Answers with its path. */
export async function asD1(fixture: string, folder: string): Promise<string> {
  const [copy, seed] = [join(folder, 'fixture.db'), join(folder, 'seed.sql')];
  cpSync(fixture, copy);
  const connection = await bestDriver()(copy);
  const statements = [
    migrations[0],
    'CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY, name TEXT UNIQUE, applied_at TIMESTAMP);',
    "INSERT INTO d1_migrations (name) VALUES ('0001_runs.sql');",
  ];
  for (const table of ['runs', 'studies', 'simulations'])
    for (const row of await connection.batch([[`SELECT * FROM ${table}`]]))
      statements.push(`INSERT INTO ${table} VALUES (${Object.values(row as object).map(literal)});`);
  await connection.close();
  writeFileSync(seed, statements.join('\n'));
  return seed;
}
