import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { dirname } from 'node:path';
import { z } from 'zod';
import { VERSION } from '../../engine/support/version.js';
import type { Trial } from './trial.js';

/** Seconds a particle: on the device, and on one core. */
export type Speeds = Record<'gpu' | 'wasm', number>;

/** A trial that met a busy machine does not decide for ever. */
const KEPT_MILLISECONDS = 30 * 86_400_000;

const fileSchema = z.record(
  z.string(),
  z.object({ gpu: z.number().positive(), wasm: z.number().positive(), at: z.number() }),
);

/** What a damaged or missing file held is measured again. */
async function readSpeeds(path: string): Promise<z.output<typeof fileSchema>> {
  try {
    const entries = Object.entries(fileSchema.parse(JSON.parse(await readFile(path, 'utf8'))));
    return Object.fromEntries(entries.filter(([, { at }]) => Date.now() - at < KEPT_MILLISECONDS));
  } catch {
    return {};
  }
}

/** The speeds that `path` remembers for this release, processor, device and driver, or else those of `measure`. */
export async function rememberedSpeeds(
  path: string,
  device: string,
  { particles, proposal, jitter }: Trial,
  measure: () => Promise<Speeds>,
): Promise<Speeds> {
  const key = [VERSION, cpus()[0]?.model, device, particles, proposal, jitter ? 'jitter' : 'plain'].join(
    ', ',
  );
  const known = (await readSpeeds(path))[key];
  if (known) return known;
  const speeds = await measure();
  const unfinished = `${path}.${randomUUID()}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(
      unfinished,
      JSON.stringify({ ...(await readSpeeds(path)), [key]: { ...speeds, at: Date.now() } }, null, 2),
    );
    await rename(unfinished, path);
  } catch {
    // Without a cache that can be written, the next command has a trial of its own.
  }
  return speeds;
}
