import type { Backend, Workspace } from '../backend.js';
import { type Allocate, ArenaPool } from './arena.js';
import { kernelBytes } from './bytes.js';
import { WasmCloud } from './cloud.js';
import { type Crew, withSharedMemory } from './crew.js';
import { WasmFlights } from './flights.js';
import { WasmGaussian } from './gaussian.js';
import { WasmLowRank } from './low-rank.js';
import { WasmLegs } from './legs.js';
import { WasmMarginalCloud } from './marginal-cloud.js';
import { WasmSliceGaussian } from './slice-gaussian.js';

/** A cloud of fewer blocks is through a departure before another thread has woken. */
const LEAST_SHARED_BLOCKS = 8;

let embedded: WebAssembly.Module | undefined;
let embeddedShared: WebAssembly.Module | undefined;

const embeddedBytes = (): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(kernelBytes), (byte) => byte.charCodeAt(0));
const compileEmbedded = (): WebAssembly.Module => (embedded ??= new WebAssembly.Module(embeddedBytes()));
const compileShared = (): WebAssembly.Module =>
  (embeddedShared ??= new WebAssembly.Module(withSharedMemory(embeddedBytes())));

/** The SIMD kernels. A host that cannot compile bytes, such as a Cloudflare Worker, passes kernels.wasm as a module. */
export const createWasmBackend = (module: WebAssembly.Module = compileEmbedded()): Backend =>
  backendOn(module);

/** The same, with the same digits, but a crew helps with large clouds. */
export const createCrewedBackend = (crew: Crew): Backend => backendOn(compileEmbedded(), crew);

function backendOn(module: WebAssembly.Module, crew?: Crew): Backend {
  const plainPool = new ArenaPool(() => module);
  const sharedPool = new ArenaPool(compileShared, crew);

  function open(): Workspace {
    const [plain, shared] = [plainPool.open(), sharedPool.open()];
    const allocate: Allocate = (layout, fields, blocks = 1) =>
      (crew && blocks >= LEAST_SHARED_BLOCKS ? shared : plain).allocate(layout, fields, blocks);
    return {
      createGaussian: (size, maxCorrelated = 0) => new WasmGaussian(allocate, size, maxCorrelated),
      createLowRank: (spec) => new WasmLowRank(allocate, spec),
      createSliceGaussian: (spec) => new WasmSliceGaussian(allocate, spec),
      createMarginalCloud: (spec) => new WasmMarginalCloud(allocate, spec),
      createCloud: (spec) => new WasmCloud(allocate, spec),
      createFlights: (spec) => new WasmFlights(allocate, spec),
      createLegs: (spec) => new WasmLegs(allocate, spec),
      release() {
        crew?.dismiss();
        plain.release();
        shared.release();
      },
    };
  }

  function close(): void {
    plainPool.clear();
    sharedPool.clear();
  }

  return { name: 'wasm', device: 'CPU, 128-bit SIMD', batchSize: 1, open, close };
}
