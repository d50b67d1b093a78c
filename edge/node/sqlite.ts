import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../engine/support/input-error.js';
import { migrations } from '../assets.js';
import { type Database, formatOf, type Statement } from '../database.js';
import { messageOf } from '../lifecycle.js';
import { Problem } from '../problem.js';
import { bestDriver, type Connection } from './sqlite-drivers.js';

/** The exclusive lock keeps a second server out. */
const SETTINGS = `
  PRAGMA locking_mode = EXCLUSIVE;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  PRAGMA foreign_keys = ON;`;

const onSqlite =
  (connection: Connection): Database =>
  async <Row>(...statements: Statement[]) => {
    // SQLite answers without leaving the thread, so a series of queries would hold up every request.
    await setImmediate();
    return (await connection.batch(statements)) as Row[];
  };

function explain(error: unknown, path: string): Error {
  const message = messageOf(error);
  if (error instanceof Problem) return new InputError(message, path);
  if (message.includes('not a database'))
    return new InputError('is not a database; choose another --data', path);
  const isTaken = /^(SQLITE_BUSY|ELOCKED)$/.test((error as { code?: string }).code ?? '');
  const cause = isTaken ? 'another server is using it; choose another --data' : message;
  return new Error(`cannot open ${path}: ${cause}`, { cause: error });
}

/** Creates the database, or brings an older one up to date. */
export async function openSqlite(
  path: string,
  connect = bestDriver(),
): Promise<{ database: Database; close(): Promise<void> }> {
  let connection: Connection | undefined;
  try {
    connection = await connect(path);
    await connection.script(SETTINGS);
    const database = onSqlite(connection);
    for (const migration of migrations.slice(await formatOf(database)))
      await connection.script(`BEGIN; ${migration} COMMIT;`);
    return { database, close: connection.close };
  } catch (error) {
    await connection?.close();
    throw explain(error, path);
  }
}
