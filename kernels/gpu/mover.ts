import type { DriftStep } from '../drift-step.js';
import type { HybridShape } from '../hybrid-shape.js';
import type { Observation } from '../observation.js';
import type { RandomKey } from '../random.js';
import type { Chunk } from './chunk.js';
import type { Launcher } from './launcher.js';
import { type DeviceArray, type Memory, reshape } from './memory.js';
import {
  ANCHORS,
  BOOKINGS,
  COLUMNS,
  END_MIXED,
  FIRST_MIXED,
  LARGEST,
  LOWEST,
  MARKUP,
  OPEN,
  SD,
  SLICE,
} from './programs/layout.js';
import { addTerms, keepValues, moveAndWeigh } from './programs/move.js';
import { solveElasticities, solveSlices } from './programs/proposal.js';

/**
 * Steps of Newton's method for the elasticities. Asking whether they have converged would stall the device; a particle
 * that is still short of its mode is proposed less well, and its weight allows for that.
 */
const NEWTON_STEPS = 3;

/** Moves one chunk after the other through one departure, with working memory for the largest. */
export class Mover {
  private readonly rows: Float32Array;
  readonly table: DeviceArray;
  /** The elasticities' steps, four floats to a particle: none at all, and two sets to work in. */
  private readonly steps: DeviceArray[];
  private readonly solved: DeviceArray;
  /** Free between moves. */
  readonly moved: DeviceArray;
  private readonly logWeights: DeviceArray;

  constructor(
    private readonly launcher: Launcher,
    private readonly memory: Memory,
    private readonly shape: HybridShape,
    private readonly size: number,
    room: number,
  ) {
    this.rows = new Float32Array(size * COLUMNS);
    this.table = memory.allocate(COLUMNS, size);
    this.steps = Array.from({ length: 3 }, () => memory.allocate(4, room));
    this.solved = memory.allocate(4, room, shape.slices);
    this.moved = memory.allocate(2, room, size);
    this.logWeights = memory.allocate(room);
  }

  /** Uploads a departure. */
  observe({ bookings, open, lowest }: Observation, drift: DriftStep | null): void {
    const { rows } = this;
    const { slices, classes, markups, anchorWeights } = this.shape;
    rows.fill(0);
    drift?.sd.forEach((sd, index) => (rows[index * COLUMNS + SD] = sd > 1e-15 ? Math.min(sd, LARGEST) : 0));
    for (let slice = 0, cell = 0; slice < slices; slice++) {
      const volume = (slices * classes + slice) * COLUMNS;
      rows[volume + SLICE] = slice;
      rows.set(anchorWeights.subarray(3 * slice, 3 * slice + 3), volume + ANCHORS);
      for (let fareClass = 0; fareClass < classes; fareClass++, cell++) {
        if (open[cell] <= 0) continue;
        const row = cell * COLUMNS;
        rows[row + OPEN] = open[cell];
        rows[row + BOOKINGS] = bookings[cell];
        if (lowest[cell] <= 0) continue;
        rows[row + SLICE] = slice;
        rows[row + LOWEST] = lowest[cell];
        rows[row + MARKUP] = markups[fareClass];
        if (rows[volume + END_MIXED] === 0) rows[volume + FIRST_MIXED] = cell;
        rows[volume + END_MIXED] = cell + 1;
      }
    }
    this.memory.write(this.table, rows);
  }

  async move({ particles, logWeights, count }: Chunk, guided: boolean, key: RandomKey): Promise<void> {
    const { launcher, table, size } = this;
    const cells = this.shape.slices * this.shape.classes;
    const slices = guided ? this.shape.slices : 0;
    const anchors = size - 3;
    const solved = reshape(this.solved, 4, count, this.shape.slices);
    const moved = reshape(this.moved, 2, count, size);
    const [none, ...working] = this.steps.map((steps) => reshape(steps, 4, count));

    let modes = none;
    let draws = none;
    for (let left = guided ? NEWTON_STEPS : 0; left >= 0; left--) {
      const atMode = left === 0;
      [modes, draws] = [draws, working[left % 2]];
      if (guided) await launcher.run(solveSlices, solved, particles, table, modes, cells, anchors, atMode);
      await launcher.run(
        solveElasticities,
        draws,
        particles,
        table,
        modes,
        solved,
        cells,
        slices,
        anchors,
        atMode,
        ...key,
      );
    }
    await launcher.run(
      moveAndWeigh,
      moved,
      particles,
      table,
      modes,
      draws,
      solved,
      cells,
      anchors,
      guided,
      ...key,
    );
    await launcher.run(keepValues, particles, moved);
    await launcher.run(addTerms, reshape(this.logWeights, count), logWeights, moved, size);
    this.memory.copy(this.logWeights.buffer, logWeights.buffer, count);
  }
}
