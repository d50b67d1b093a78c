import { spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const MAIN = fromRoot('dist/cli/main.js');

/** Starts a program; `done` gives its exit status and what it printed. */
export function start(program: string, words: string[], options: SpawnOptions = {}) {
  const child = spawn(program, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const printed = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...printed }));
  });
  return { child, printed, done };
}

export const startFareloop = (words: string[], options?: SpawnOptions) =>
  start(process.execPath, [MAIN, ...words], options);

/** Runs the built command to its end. */
export const fareloop = (...words: string[]) => startFareloop(words).done;

/** The answer of a command with --json. */
export async function answerOf(...words: string[]) {
  const { status, stdout, stderr } = await fareloop(...words, '--json');
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fareloop-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
