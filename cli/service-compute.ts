import type { Backends } from '../edge/machine.js';
import type { ServiceCompute } from '../edge/node/compute.js';
import { createWasmBackend } from '../kernels/wasm/backend.js';
import { cachePath } from './cache.js';
import { discardCheckpoints } from './checkpoints/folder.js';
import { type ComputeOptions, openCompute } from './compute.js';
import { GpuPool } from './gpu/pool.js';

export interface ServiceComputeOptions extends Pick<ComputeOptions, 'backend' | 'workers'> {
  checkpoint: number;
}

/** What `--backend` may use here. A software GPU loses every trial of `auto`. */
async function findBackends(backend: ComputeOptions['backend']): Promise<Backends> {
  const { name, device } = createWasmBackend();
  if (backend === 'wasm') return [{ name, device }];
  const pool = new GpuPool(1);
  const gpu = await pool.describe().catch(() => null);
  await pool.close();
  const gpus = gpu && (backend === 'gpu' || !gpu.software) ? [{ name: 'gpu', device: gpu.device }] : [];
  return backend === 'gpu' ? gpus : [{ name, device }, ...gpus];
}

/** The means of computing of `serve`, `worker` and `attach`, which outlive many studies. */
export async function openServiceCompute(
  { backend, workers, checkpoint: seconds }: ServiceComputeOptions,
  folder = cachePath('checkpoints'),
): Promise<ServiceCompute & { close(): Promise<void> }> {
  const compute = await openCompute({ backend, workers, checkpoints: { folder, seconds } });
  let backends: Promise<Backends> | undefined;
  return {
    lanes: compute.lanes,
    batchSize: compute.batchSize,
    run: (...task) => compute.run(...task),
    backends: () => (backends ??= findBackends(backend)),
    forget: (study) => void discardCheckpoints(folder, study),
    close: () => compute.close(),
  };
}
