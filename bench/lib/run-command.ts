import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { JOURNAL } from '../../experiments/run-files.js';
import { fromRoot, runNode, secondsOf } from './timing.js';

export const PRINT_PEAK =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

export const scratchFolder = (): string => mkdtempSync(join(tmpdir(), 'fareloop-'));

/** The command of this checkout, or of another. */
export function mainOf(checkout = fromRoot('')): string {
  const main = resolve(checkout, 'dist/cli/main.js');
  if (!existsSync(main)) throw new Error(`${main} is missing; run "npm ci && npm run build" there`);
  return main;
}

export interface StudyRun {
  /** From start to end. */
  seconds: number;
  /** Of all simulations. */
  estimatorSeconds: number;
  megabytes: number;
  results: string;
}

/** `fareloop run` on wasm, in a process of its own. */
export async function runStudyCommand(
  main: string,
  study: string,
  workers: number,
  ...flags: string[]
): Promise<StudyRun> {
  const folder = scratchFolder();
  let printed = '';
  const words = ['run', study, '--backend', 'wasm', '--workers', String(workers), '--out', folder, ...flags];
  const seconds = await secondsOf(() => (printed = runNode('--import', PRINT_PEAK, main, ...words)));
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8').trim();
  const { results } = JSON.parse(read('summary.json')) as { results: unknown };
  const rows = read(JOURNAL)
    .split('\n')
    .map((line) => JSON.parse(line) as { estimatorSeconds: number });
  rmSync(folder, { recursive: true });
  return {
    seconds,
    estimatorSeconds: rows.reduce((sum, row) => sum + row.estimatorSeconds, 0),
    megabytes: (1024 * Number(printed.trim().split('\n').at(-1))) / 1e6,
    results: JSON.stringify(results),
  };
}
