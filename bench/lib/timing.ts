import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Eventually } from '../../kernels/eventually.js';

export const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export async function secondsOf(work: () => Eventually<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The least of several measurements: noise only ever adds, and the first rounds warm the compiler up. */
export async function bestOf(rounds: number, measure: () => Eventually<number>): Promise<number> {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) best = Math.min(best, await measure());
  return best;
}

/** Runs Node, and returns what it printed. */
export function runNode(...words: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`node ${words.join(' ')} failed:\n${stderr}`);
  return stdout;
}
