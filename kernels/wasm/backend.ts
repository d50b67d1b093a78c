import type { Backend, Workspace } from '../backend.js';
import { type Allocate, Arena, layoutBytes } from './arena.js';
import { kernelBytes } from './bytes.js';
import { WasmCloud } from './cloud.js';
import { WasmFlights } from './flights.js';
import { WasmGaussian } from './gaussian.js';
import { WasmLowRank } from './low-rank.js';
import { WasmLegs } from './legs.js';
import { WasmMarginalCloud } from './marginal-cloud.js';
import { WasmSliceGaussian } from './slice-gaussian.js';

let embedded: WebAssembly.Module | undefined;

const compileEmbedded = (): WebAssembly.Module =>
  (embedded ??= new WebAssembly.Module(Uint8Array.from(atob(kernelBytes), (byte) => byte.charCodeAt(0))));

/** The SIMD kernels. A host that cannot compile bytes, such as a Cloudflare Worker, passes kernels.wasm as a module. */
export function createWasmBackend(module: WebAssembly.Module = compileEmbedded()): Backend {
  // The last workspace's memory is used again, because the collector is slow to free a large one.
  let spare: Arena[] = [];

  function open(): Workspace {
    let arenas: Arena[] = [];
    const allocate: Allocate = (layout, fields = []) => {
      const bytes = layoutBytes(layout);
      let arena = arenas.at(-1);
      if (!arena || arena.free < bytes) {
        const fitting = spare.findIndex((candidate) => candidate.free >= bytes);
        // Spares that are too small would stay beside the new arena, and count against a host's limit.
        if (fitting < 0) spare = [];
        arena = fitting >= 0 ? spare.splice(fitting, 1)[0] : new Arena(module, bytes);
        arenas.push(arena);
      }
      return arena.allocate(layout, fields);
    };
    return {
      createGaussian: (size, maxCorrelated = 0) => new WasmGaussian(allocate, size, maxCorrelated),
      createLowRank: (spec) => new WasmLowRank(allocate, spec),
      createSliceGaussian: (spec) => new WasmSliceGaussian(allocate, spec),
      createMarginalCloud: (spec) => new WasmMarginalCloud(allocate, spec),
      createCloud: (spec) => new WasmCloud(allocate, spec),
      createFlights: (spec) => new WasmFlights(allocate, spec),
      createLegs: (spec) => new WasmLegs(allocate, spec),
      release() {
        for (const arena of arenas) arena.reset();
        spare = arenas.sort((a, b) => a.free - b.free);
        arenas = [];
      },
    };
  }

  return { name: 'wasm', device: 'CPU, 128-bit SIMD', batchSize: 1, open, close: () => void (spare = []) };
}
