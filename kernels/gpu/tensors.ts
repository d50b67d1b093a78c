import type * as Tf from '@tensorflow/tfjs-core';
import { optional } from './device.js';
import { type DeviceArray, lengthOf, type Memory } from './memory.js';

/** In the order of preference. The native two are there only when the user has installed them. */
const TENSOR_BACKENDS: readonly TensorBackend[] = ['tfjs-node-gpu', 'tfjs-node', 'webgpu', 'wasm'];

async function start(backend: TensorBackend): Promise<typeof Tf> {
  const native = backend.startsWith('tfjs-node');
  // Otherwise TensorFlow takes nearly all of the device's memory, which the particles need.
  if (backend === 'tfjs-node-gpu') process.env.TF_FORCE_GPU_ALLOW_GROWTH ??= 'true';
  const core = native ? `@tensorflow/${backend}` : '@tensorflow/tfjs-core';
  const tf = ((await optional(core, import(core))) as { default: typeof Tf }).default;
  const kernels = `@tensorflow/tfjs-backend-${backend}`;
  if (!native) await optional(kernels, import(kernels));
  if (!(await tf.setBackend(native ? 'tensorflow' : backend)))
    throw new Error(`tfjs cannot start its ${backend} backend`);
  // On Node 23 and later the native packages start, and fail only when they compute.
  if (native) tf.tidy(() => tf.cumsum(tf.cast(tf.tensor1d([1, 2], 'int32'), 'float32')).dataSync());
  return tf;
}

/** tfjs on the first of its backends that starts, and the way between its tensors and the device's arrays. */
export class Tensors {
  static async open([backend, ...others] = TENSOR_BACKENDS): Promise<Tensors> {
    try {
      return new Tensors(await start(backend), backend);
    } catch (error) {
      if (others.length === 0) throw error;
      return Tensors.open(others);
    }
  }

  private constructor(
    readonly tf: typeof Tf,
    readonly backend: TensorBackend,
  ) {}

  /** On WebGPU the tensor is the array's own buffer, so nothing leaves the device. */
  async load(memory: Memory, array: DeviceArray): Promise<Tf.Tensor1D> {
    const values =
      this.backend === 'webgpu' ? { buffer: array.buffer, zeroCopy: true } : await memory.read(array);
    return this.tf.tensor(values, [lengthOf(array)], 'float32');
  }

  /** Also submits the work that tfjs has gathered, after which the arrays that it read may change. */
  store(memory: Memory, tensor: Tf.Tensor, array: DeviceArray): void {
    if (this.backend !== 'webgpu') return memory.write(array, tensor.dataSync<'float32'>());
    const { buffer, tensorRef } = tensor.dataToGPU();
    memory.copy(buffer!, array.buffer, tensor.size);
    tensorRef.dispose();
  }

  /** For each of `values`, how many of `sorted` are at or below it. The last of `sorted` must exceed them all. */
  search(sorted: Tf.Tensor, values: Tf.Tensor): Tf.Tensor {
    const { tf } = this;
    if (tf.getKernel('SearchSorted', tf.getBackend())) {
      // On WebGPU a cast only relabels the integers; arithmetic converts them.
      return tf.add(tf.cast(tf.upperBound(sorted, values), 'float32'), 0);
    }
    // Native TensorFlow lacks that kernel, and bisects.
    let below = tf.zerosLike(values);
    for (let stride = 1 << (31 - Math.clz32(sorted.size)); stride >= 1; stride >>= 1) {
      const probed = tf.gather(
        sorted,
        tf.cast(tf.minimum(tf.add(below, stride - 1), sorted.size - 1), 'int32'),
      );
      below = tf.where(tf.lessEqual(probed, values), tf.add(below, stride), below);
    }
    return below;
  }

  /** tfjs would hold on to a closed device, so its backend is registered afresh. */
  close(): void {
    if (this.backend !== 'webgpu') return;
    const factory = this.tf.findBackendFactory('webgpu');
    this.tf.removeBackend('webgpu');
    this.tf.registerBackend('webgpu', factory);
  }
}

export type TensorBackend = 'tfjs-node-gpu' | 'tfjs-node' | 'webgpu' | 'wasm';
