import { type ChildProcess, fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { GpuBackend } from '../../kernels/gpu/backend.js';
import { GpuError } from '../../kernels/gpu/device.js';
import type { Check } from '../backend-check.js';
import type { Answer, News, OnProgress, Task } from '../compute-task.js';
import { notify } from '../output.js';
import type { Speed, Trial } from './trial.js';

export type Request = Task | 'check' | { trial: Trial; on: 'gpu' | 'wasm' };
export type Reply = { value: unknown } | { message: string; remedy?: string };
export type GpuDescription = Pick<GpuBackend, 'device' | 'software' | 'tensorBackend' | 'batchSize'>;

const OPENING_MILLISECONDS = 120_000;

/** Every process would tell the same. */
const told = new Set<string>();

function notifyOnce(notice: string): void {
  if (!told.has(notice)) notify(`Note: ${notice}.`);
  told.add(notice);
}

/** Chromium keeps a Vulkan loader beside its driver, which then serves a system that has none. */
function environment(): NodeJS.ProcessEnv {
  const { VK_ICD_FILENAMES: driver, LD_LIBRARY_PATH: path } = process.env;
  if (!driver || !existsSync(join(dirname(driver), 'libvulkan.so.1'))) return process.env;
  return { ...process.env, LD_LIBRARY_PATH: [path, dirname(driver)].filter(Boolean).join(delimiter) };
}

/**
 * The GPU backend in a process of its own, for one request at a time. A driver that crashes or hangs then takes nothing
 * else with it, and ending the process frees the device for certain.
 */
export class GpuProcess {
  /** Rejects with a GpuError that says why there is no device. */
  readonly ready: Promise<GpuDescription>;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private settle?: (reply: Reply) => void;
  private onProgress?: OnProgress;
  private lastReply?: Reply;

  constructor() {
    this.child = fork(new URL('child.js', import.meta.url), {
      env: environment(),
      serialization: 'advanced',
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    this.child.on('message', (message: Reply | News) => {
      if ('part' in message) this.onProgress?.(message.part);
      else if ('notice' in message) notifyOnce(message.notice);
      else this.settle?.(message);
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('exit', (status, signal) => resolve(signal ?? `exit status ${status}`));
    }).then((cause) => {
      this.lastReply = {
        message: `the GPU's process ended (${cause}): it was killed, ran out of memory, or its driver crashed`,
      };
      this.settle?.(this.lastReply);
    });
    // Dawn warns of every driver that it tries in vain.
    let quiet = !process.env.FARELOOP_DEBUG;
    this.child.stderr?.on('data', (text: Buffer) => quiet || process.stderr.write(text));
    const hung = setTimeout(
      () => this.settle?.({ message: "the GPU's driver does not answer" }),
      OPENING_MILLISECONDS,
    );
    this.ready = this.nextReply<GpuDescription>().finally(() => clearTimeout(hung));
    this.ready.then(
      () => (quiet = false),
      () => {},
    );
  }

  get alive(): boolean {
    return !this.lastReply;
  }

  run(task: Task, onProgress?: OnProgress): Promise<Answer> {
    this.onProgress = onProgress;
    return this.ask(task);
  }

  check(): Promise<Check[]> {
    return this.ask('check');
  }

  time(trial: Trial, on: 'gpu' | 'wasm'): Promise<Speed> {
    return this.ask({ trial, on });
  }

  async close(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private async ask<T>(request: Request): Promise<T> {
    await this.ready;
    // A request that cannot be sent is answered when the process ends.
    this.child.send(request, () => {});
    return this.nextReply();
  }

  private async nextReply<T>(): Promise<T> {
    const reply = this.lastReply ?? (await new Promise<Reply>((resolve) => (this.settle = resolve)));
    if ('message' in reply) throw new GpuError(reply.message, reply.remedy);
    return reply.value as T;
  }
}
