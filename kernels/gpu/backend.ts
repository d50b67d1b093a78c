import type { Backend, Workspace } from '../backend.js';
import { type FlightsSpec, isPlain } from '../flights.js';
import { createWasmBackend } from '../wasm/backend.js';
import { GpuCloud } from './cloud.js';
import { Device } from './device.js';
import { FlightShaders } from './flight-shaders.js';
import { GpuFlights } from './flights.js';
import { Launcher } from './launcher.js';
import { Memory } from './memory.js';
import { type TensorBackend, Tensors } from './tensors.js';

/** A device may allow far larger buffers, but a cloud's working memory is three chunks. */
const BUFFER_BYTES = 256 << 20;

const flownOnCpu = ({ overbooking }: FlightsSpec): string =>
  `flights with ${overbooking ? 'cancellations' : 'dispersed demand'} have no GPU kernels, and are computed on the CPU`;

export interface GpuOptions {
  /** The most that one storage buffer is to hold, where the device allows as much. */
  bufferBytes?: number;
  /** The tfjs backends to try for the weights, in order. */
  tensorBackends?: readonly TensorBackend[];
  /** Is told, once each, of work that goes to the CPU against expectation. By default it is a warning of the process. */
  notify?: (notice: string) => void;
}

export interface GpuBackend extends Backend {
  /** Whether the device is a program on the CPU, which runs the real shaders slowly. */
  readonly software: boolean;
  readonly tensorBackend: TensorBackend;
}

/**
 * Particles and flights on a WebGPU device; everything else in double precision on the CPU.
 * A process has one at a time, and cannot end before it is closed.
 *
 * @example
 * const backend = await openGpuBackend();
 * await runStudy('particles', { backend }).finally(() => backend.close());
 */
export async function openGpuBackend(options: GpuOptions = {}): Promise<GpuBackend> {
  const device = await Device.open();
  let launcher: Launcher | undefined;
  let tensors: Tensors | undefined;
  const cpu = createWasmBackend();
  async function close(): Promise<void> {
    tensors?.close();
    await Promise.all([launcher?.close(), cpu.close()]);
    device.close();
  }

  try {
    const bufferBytes = Math.min(options.bufferBytes ?? BUFFER_BYTES, device.bufferBytes);
    const tools = {
      launcher: (launcher = await Launcher.open(device)),
      tensors: (tensors = await Tensors.open(options.tensorBackends)),
      bufferBytes,
    };
    const shaders = new FlightShaders(device);
    const { notify = (notice: string) => process.emitWarning(notice) } = options;
    const told = new Set<string>();
    const open = (): Workspace => {
      const onCpu = cpu.open();
      const memory = new Memory(device);
      return {
        ...onCpu,
        createCloud: (spec) => GpuCloud.create({ ...tools, memory }, spec),
        createFlights(spec) {
          if (isPlain(spec)) return new GpuFlights(shaders, memory, spec, bufferBytes);
          const notice = flownOnCpu(spec);
          if (!told.has(notice)) notify(notice);
          told.add(notice);
          return onCpu.createFlights(spec);
        },
        release() {
          memory.release();
          onCpu.release();
        },
      };
    };
    const { name, software } = device;
    return {
      name: 'gpu',
      device: name,
      software,
      tensorBackend: tensors.backend,
      batchSize: 64,
      open,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
