import { FLOOR } from '../floor.js';
import { HOPELESS } from '../jitter/pattern.js';
import { type Device, optional } from './device.js';
import type { DeviceArray } from './memory.js';
import * as layout from './programs/layout.js';
import * as cells from './programs/cells.js';
import * as random from './programs/random.js';

type Program<A extends unknown[]> = (this: layout.Thread, ...args: A) => number | number[];
type Arguments<A extends unknown[]> = { [K in keyof A]: A[K] extends unknown[] ? DeviceArray : A[K] };

/** What gpu.js offers in its webgpu mode, beyond its own type declarations. */
interface GpuJs {
  GPU: new (settings: object) => { createKernel(source: string, settings: object): { kernel: Kernel } };
  WebGPUContext: { acquire(): Promise<object>; destroy(): Promise<void> };
  WebGPUBufferResult: new (settings: {
    buffer: GPUBuffer;
    output: readonly number[];
    context: object;
  }) => object;
  utils: { getArgumentNamesFromString(source: string): string[] };
}

interface Kernel {
  outputBuffer: GPUBuffer;
  bindGroupDirty: boolean;
  build(...args: unknown[]): Promise<void>;
  setOutput(output: readonly number[]): void;
  run(...args: unknown[]): Promise<unknown>;
}

const CONSTANTS: Record<string, number> = { FLOOR, HOPELESS, ...layout };
const WORKGROUP_SIDE = 8;
/** gpu.js silently ends any loop after this many turns. */
const LONGEST_LOOP = 1 << 20;

/**
 * gpu.js compiles a function's text and knows nothing of its module, so constants are written into the text.
 * A loader may have turned an imported name into `(0, module.name)`.
 */
export const sourceOf = (program: object): string =>
  String(program)
    .replaceAll(/\(0, ?__\w+\.(\w+)\)/g, '$1')
    .replaceAll(/(?:\w+\.)?\b([A-Z][A-Z_]+)\b/g, (text, name: string) =>
      name in CONSTANTS ? `(${CONSTANTS[name]})` : text,
    );

export const returnsSeveral = (program: object): boolean => /\breturn\s*\[/.test(String(program));

/** Compiles programs with gpu.js, once each for arrays of any size, and runs them. */
export class Launcher {
  private readonly kernels = new Map<object, Kernel>();
  private readonly compiler: InstanceType<GpuJs['GPU']>;
  private readonly functions: object[];

  static async open(device: Device): Promise<Launcher> {
    const library = (await optional('gpu.js', import('gpu.js'))).default as unknown as GpuJs;
    const mostRows = WORKGROUP_SIDE * device.gpu.limits.maxComputeWorkgroupsPerDimension;
    return new Launcher(library, await library.WebGPUContext.acquire(), mostRows);
  }

  private constructor(
    private readonly library: GpuJs,
    private readonly context: object,
    /** The most threads along either axis of a launch with two. One with a single axis is folded by gpu.js. */
    readonly mostRows: number,
  ) {
    this.functions = Object.entries({ ...random, ...cells }).map(([name, helper]) => {
      const source = sourceOf(helper);
      const argumentTypes = this.namesIn(source).map(scalarType);
      return {
        source,
        settings: { name, argumentTypes, returnType: name.endsWith('Bits') ? 'Integer' : 'Number' },
      };
    });
    this.compiler = new library.GPU({ mode: 'webgpu' });
  }

  /** Fills `target`, with a thread for each entry; or, where `program` returns several floats, for each first axis. */
  async run<A extends unknown[]>(
    program: Program<A>,
    target: DeviceArray,
    ...args: Arguments<A>
  ): Promise<void> {
    const { library, context } = this;
    const values = args.map((value) =>
      typeof value === 'object'
        ? new library.WebGPUBufferResult({
            buffer: (value as DeviceArray).buffer,
            output: (value as DeviceArray).shape,
            context,
          })
        : value,
    );
    const threads = target.shape.slice(returnsSeveral(program) ? 1 : 0);
    const kernel = this.kernels.get(program) ?? this.compile(program, args, threads);
    await kernel.build(...values);
    kernel.setOutput(threads);
    // Left to itself, gpu.js has one output buffer for a kernel, or allocates a new one at each launch.
    kernel.outputBuffer = target.buffer;
    kernel.bindGroupDirty = true;
    await kernel.run(...values);
  }

  close(): Promise<void> {
    return this.library.WebGPUContext.destroy();
  }

  /** The number of axes of `output` fixes the workgroup: 64 threads in a row for one, 8 × 8 for two. */
  private compile(program: object, args: readonly unknown[], output: readonly number[]): Kernel {
    const source = sourceOf(program);
    const argumentTypes = this.namesIn(source).map((name, at) => {
      if (typeof args[at] === 'object') return 'WebGPUBuffer';
      return typeof args[at] === 'boolean' ? 'Boolean' : scalarType(name);
    });
    const { kernel } = this.compiler.createKernel(source, {
      argumentTypes,
      functions: this.functions,
      output,
      dynamicOutput: true,
      pipeline: true,
      loopMaxIterations: LONGEST_LOOP,
    });
    this.kernels.set(program, kernel);
    return kernel;
  }

  private namesIn(source: string): string[] {
    return this.library.utils.getArgumentNamesFromString(source);
  }
}

/** Every number is a float, but for the 32 bits of a random key or hash, which their names mark. */
const scalarType = (name: string): string => (/^(key|bits)\d*$/.test(name) ? 'Integer' : 'Number');
