import { Problem } from './problem.js';

/** The number of the last migration. */
export const DATABASE_FORMAT = 3;

export type Statement = readonly [sql: string, ...values: (string | number | null)[]];

/** What D1 and SQLite share: statements that run as one transaction, and the rows of the last one. */
export type Database = <Row>(...statements: Statement[]) => Promise<Row[]>;

/** The format of a database, 0 for an empty one. Refuses one that a later release has written. */
export async function formatOf(database: Database): Promise<number> {
  const tables = await database(["SELECT 1 FROM sqlite_master WHERE name = 'server'"]);
  if (tables.length === 0) return 0;
  const [{ format }] = await database<{ format: number }>(['SELECT format_version AS format FROM server']);
  if (format <= DATABASE_FORMAT) return format;
  throw new Problem(
    503,
    `The database has format ${format}, from a newer fareloop; this one reads up to ${DATABASE_FORMAT}. Upgrade to open it.`,
  );
}
