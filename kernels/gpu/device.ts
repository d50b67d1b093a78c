/** Names that software rasterisers go by; not every driver admits to being a fallback adapter. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|basic[ -]render|\bwarp\b|software/i;
const WATCHED = ['out-of-memory', 'internal', 'validation'] as const;

type Names = Pick<GPUAdapterInfo, 'vendor' | 'architecture' | 'device' | 'description'>;

export const namesSoftware = ({ vendor, architecture, device, description }: Names): boolean =>
  SOFTWARE.test([vendor, architecture, device, description].join(' '));

/** What the binaries of the package webgpu are built for. */
const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'macOS 26 or later',
  linux: "glibc 2.34 and GCC 12's libstdc++, as in Debian 12 and Ubuntu 22.04",
  win32: 'the Microsoft Visual C++ Redistributable',
};

export const webgpuNeeds = (platform = process.platform): string =>
  `The package webgpu needs ${SYSTEMS[platform] ?? 'Linux, macOS or Windows'}.`;

export const NO_DEVICE = 'WebGPU finds no device';

/** There is no device, or it has stopped working. */
export class GpuError extends Error {
  override readonly name = 'GpuError';

  constructor(
    message: string,
    /** What the user can do about it. */
    readonly remedy = '',
  ) {
    super(message);
  }
}

const firstLine = (error: unknown): string => (error as Error).message.split('\n')[0];

/** Imports one of the optional packages, or says what to do without it. `needs` is the remedy for one that does not load. */
export async function optional<T>(name: string, loading: Promise<T>, needs = ''): Promise<T> {
  try {
    return await loading;
  } catch (error) {
    if (/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? ''))
      throw new GpuError(
        `the optional package ${name} is not installed`,
        'Run npm install --include=optional.',
      );
    throw new GpuError(`the package ${name} does not load on this system (${firstLine(error)})`, needs);
  }
}

const host = globalThis as { navigator?: { gpu?: unknown } };
/** gpu.js and tfjs each keep their device in a global. */
let taken = false;

/** The one WebGPU device of this process. */
export class Device {
  readonly name: string;
  readonly software: boolean;
  /** The most that one storage buffer may hold. */
  readonly bufferBytes: number;
  private failure?: GpuError;

  static async open(): Promise<Device> {
    if (taken) throw new GpuError('a GPU backend is open already', 'Share it, or close it first.');
    taken = true;
    try {
      return await Device.request();
    } catch (error) {
      taken = false;
      throw error;
    }
  }

  private static async request(): Promise<Device> {
    const dawn = await optional('webgpu', import('webgpu'), webgpuNeeds());
    Object.assign(globalThis, dawn.globals);
    const instance = dawn.create([]);
    const adapter = await instance.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) {
      throw new GpuError(
        NO_DEVICE,
        "Install your GPU's driver; on Linux it must include Vulkan (libvulkan1, and the vendor's package).",
      );
    }
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const gpu = await adapter.requestDevice({
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
    });
    // gpu.js and tfjs each ask navigator.gpu for a device. Both get this one, so that they can share buffers.
    // Dawn works, and keeps the process alive, for as long as its instance is held.
    const { info, limits, features } = adapter;
    const shared = { info, limits, features, requestDevice: async () => gpu };
    (host.navigator ??= {}).gpu = { instance, requestAdapter: async () => shared };
    return new Device(gpu, info);
  }

  private constructor(
    readonly gpu: GPUDevice,
    info: GPUAdapterInfo,
  ) {
    this.software = info.isFallbackAdapter || namesSoftware(info);
    // Dawn puts the model in `device`, and the driver in `description`.
    const model = info.device.replace(/-$/, '') || info.vendor;
    this.name = info.description ? `${model} (${info.description})` : model;
    this.bufferBytes = Math.min(gpu.limits.maxBufferSize, gpu.limits.maxStorageBufferBindingSize);
    void gpu.lost.then(
      ({ message }) => (this.failure ??= new GpuError(`the GPU was lost (${message.trim()})`)),
    );
    this.watch();
  }

  /** WebGPU drops work that fails and answers with zeros, so every result has to pass this. */
  async checked<T>(result: Promise<T>): Promise<T> {
    const scopes = WATCHED.map(() => this.gpu.popErrorScope().catch(() => null));
    this.watch();
    const [outcome] = await Promise.allSettled([result]);
    const error = (await Promise.all(scopes)).findLast((found) => found !== null);
    if (error instanceof GPUOutOfMemoryError) this.failure ??= new GpuError('the GPU is out of memory');
    else if (error) this.failure ??= new GpuError(`the GPU reports an error (${firstLine(error)})`);
    if (this.failure) throw this.failure;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.gpu.createCommandEncoder();
    record(encoder);
    this.gpu.queue.submit([encoder.finish()]);
  }

  close(): void {
    this.gpu.destroy();
    delete host.navigator?.gpu;
    taken = false;
  }

  private watch(): void {
    for (const filter of WATCHED) this.gpu.pushErrorScope(filter);
  }
}
