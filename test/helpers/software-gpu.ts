import { findSoftwareDevice } from '../../kernels/gpu/software.js';
import { available } from './programs.js';

const environment = findSoftwareDevice();

/** Whether tests can run real shaders. Importing this points the process, and its children, at Chromium's SwiftShader. */
export const hasSoftwareGpu = available("Chromium's SwiftShader", environment !== undefined);
Object.assign(process.env, environment);
