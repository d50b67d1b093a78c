import type { BeliefKernels } from './exports/beliefs.js';
import type { FlightKernels } from './exports/flights.js';
import type { LegKernels } from './exports/legs.js';
import type { ParticleKernels } from './exports/particles.js';

/** The functions of assembly/index.ts. Arrays and records are passed by address, and flags as 0 or 1. */
export type Kernels = BeliefKernels & FlightKernels & LegKernels & ParticleKernels;
