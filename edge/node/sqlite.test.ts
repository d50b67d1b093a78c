import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromRoot, scratchFolder } from '../../test/helpers/command.js';
import { readMigrations } from '../../scripts/embed-assets.js';
import { migrations } from '../assets.js';
import { DATABASE_FORMAT, formatOf } from '../database.js';
import { RunStore } from '../store.js';
import { bestDriver, wasmDriver } from './sqlite-drivers.js';
import { openSqlite } from './sqlite.js';

test('a stray file among the migrations is not one', () => {
  const folder = scratchFolder();
  cpSync(fromRoot('edge/migrations'), folder, { recursive: true });
  for (const name of ['.DS_Store', '._0001_runs.sql', '0001_runs.sql~', '0001_runs copy.sql'])
    writeFileSync(join(folder, name), 'no SQL');
  expect(readMigrations(folder)).toEqual(migrations);
});

describe.each([
  ['the best driver', bestDriver()],
  ['the driver in WebAssembly', wasmDriver],
])('%s', (_, driver) => {
  async function open(prepare = (_path: string) => {}) {
    const path = join(scratchFolder(), 'runs.db');
    prepare(path);
    const { database, close } = await openSqlite(path, driver);
    onTestFinished(close);
    return database;
  }

  test('migrates a new database to the format of the last migration', async () => {
    expect([await formatOf(await open()), migrations.length]).toEqual([DATABASE_FORMAT, DATABASE_FORMAT]);
  });

  test('opens format 1 as a killed server left it, and removes a run with all that is its own', async () => {
    const database = await open((path) => {
      cpSync(fromRoot('test/fixtures/server-v1/runs.db'), path);
      mkdirSync(`${path}.lock`);
    });
    const store = new RunStore(database);
    const [run] = await store.active();
    expect([run.name, await store.missing(run)]).toEqual(['interrupted', [1]]);
    expect((await store.record(run.id, [{ index: 1 }])).progress.done).toBe(2);
    await store.remove(run.id);
    expect([await store.study(run.id), await store.rows(run)]).toEqual([undefined, []]);
  });

  test('keeps nothing of a transaction that fails', async () => {
    const database = await open();
    await expect(database(['DELETE FROM server'], ['SELECT nothing FROM nowhere'])).rejects.toThrow();
    expect(await formatOf(database)).toBe(DATABASE_FORMAT);
  });

  test('says when a file is no database', async () => {
    await expect(open((path) => writeFileSync(path, 'some notes, and nothing else'))).rejects.toThrow(
      /is not a database; choose/,
    );
  });
});
