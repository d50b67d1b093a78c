import type { Observation } from '../../../kernels/observation.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { createObservation } from '../../model/observation.js';
import { DamagedState, savedArray, type SavedEstimator, savedRows } from '../saved.js';
import { type Correction, correctionLength } from './correction.js';

/** A departure as the filter met it, so that it can be taken again. */
export class Entry {
  day = 0;
  /** The clock's steps at each drift before it. */
  steps: number[] = [];
  /** The jump that began with it. */
  correction?: Correction;
  observation: Observation;
  private readonly plain: Observation;
  private withFeedback?: Required<Observation>;

  constructor(private readonly model: DemandModel) {
    this.observation = this.plain = createObservation(model.slices * model.classes);
  }

  record(observation: Observation, day: number, steps: number[]): this {
    const { plain } = this;
    Object.assign(this, { day, steps, correction: undefined, observation: plain });
    plain.bookings.set(observation.bookings);
    plain.open.set(observation.open);
    plain.lowest.set(observation.lowest);
    if (!observation.beforeBooking) return this;
    this.observation = this.withFeedback ??= {
      ...plain,
      beforeBooking: createObservation(plain.open.length),
    };
    this.withFeedback.beforeBooking.open.set(observation.beforeBooking.open);
    this.withFeedback.beforeBooking.lowest.set(observation.beforeBooking.lowest);
    return this;
  }

  save(): SavedEstimator {
    const { bookings, open, lowest, beforeBooking } = this.observation;
    return {
      day: [this.day],
      steps: [...this.steps],
      bookings: bookings.slice(),
      open: open.slice(),
      lowest: lowest.slice(),
      ...(beforeBooking && {
        openBefore: beforeBooking.open.slice(),
        lowestBefore: beforeBooking.lowest.slice(),
      }),
      ...(this.correction && { correction: this.correction }),
    };
  }

  restore(saved: SavedEstimator): this {
    const cells = (name: string): Float64Array =>
      Float64Array.from(savedArray(saved, name, this.plain.open.length));
    const observation = {
      bookings: cells('bookings'),
      open: cells('open'),
      lowest: cells('lowest'),
      beforeBooking:
        'openBefore' in saved ? { open: cells('openBefore'), lowest: cells('lowestBefore') } : undefined,
    };
    this.record(observation, savedArray(saved, 'day', 1)[0], savedSteps(saved, 'steps'));
    if ('correction' in saved)
      this.correction = Float64Array.from(savedArray(saved, 'correction', correctionLength(this.model)));
    return this;
  }
}

export function savedSteps(saved: SavedEstimator, name: string): number[] {
  const steps = Array.from(savedRows(saved, name, 1));
  if (!steps.every((count) => count >= 0 && count < Infinity))
    throw new DamagedState(`its ${name} are not steps of drift`);
  return steps;
}
