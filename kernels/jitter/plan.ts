import type { JitterPattern } from './pattern.js';
import { type Normal, SharedPosterior } from './shared-posterior.js';
import { factorize, rowStart, solve, solveTransposed } from './triangle.js';

/*
 * Jitter (Liu and West 2001) parts the copies that a resampling makes. With m and C the weighted cloud's mean and
 * covariance, and h the jitter, every particle y moves to
 *
 *     m + √(1 − h²) (y − m) + h ε,    ε ~ N(0, C)
 *
 * which keeps m and C. A parameter that counts customers is moved as its square root, whose square needs no floor and
 * keeps its mean.
 *
 * In hundreds of dimensions the sampling error of m and C adds up over the departures, and a correlation that came by
 * chance passes for information. Three things hold it down:
 *
 * - Given the shared parameters, slices are independent. So each is measured under weights that leave the others'
 *   bookings out, as a regression on the shared parameters and a residual.
 * - After the move, the cloud's mean and its covariances with the shared parameters are pulled to the measured ones,
 *   by the share h² of their error.
 * - Within a slice, correlations that could be chance are damped.
 *
 * A backend takes the sums of pattern.ts and makes the two moves. This file turns the sums into the moves.
 */

/** A particle's y becomes u = `kept`·y + `offsets` + `root`·z, its distance from the centre, for standard normal z. */
export interface JitterMove {
  readonly kept: number;
  readonly offsets: Float64Array;
  /** Per entry of the parameters' rows. */
  readonly root: Float64Array;
}

/** Over the particles, the share that a resampling takes off a correlation that is surely chance. */
const DAMPING = 100;
/** Over the particles, the square of a correlation that is damped half as much. */
const CHANCE = 20;

interface Block extends Normal {
  /** In the pattern: the shared parameters under the block's weights, then its own. */
  readonly rows: Int32Array;
  readonly variances: Float64Array;
}

function createBlock(rows: number[]): Block {
  const [mean, variances] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  return { rows: Int32Array.from(rows), mean, variances, root: new Float64Array(rowStart(rows.length)) };
}

export class JitterPlanner {
  private readonly move: JitterMove;
  private readonly correction: Float64Array;
  /** Of every parameter, less its centre. */
  private readonly means: Float64Array;
  private readonly centres: Float64Array;
  /** One for each set of weights. */
  private readonly blocks: readonly Block[];
  private readonly slices: readonly Block[];
  private readonly posterior: SharedPosterior;
  private readonly slopes: Float64Array;

  constructor(
    readonly pattern: JitterPattern,
    private readonly jitter: number,
    private readonly particles: number,
  ) {
    const { size, shared, slices, starts } = pattern;
    const kept = Math.sqrt(1 - jitter * jitter);
    this.move = { kept, offsets: new Float64Array(size), root: new Float64Array(starts[size]) };
    this.correction = new Float64Array(size * (shared.length + 1));
    this.means = new Float64Array(size);
    this.centres = new Float64Array(size);
    const views = [...slices, []].map((own, at) => [
      ...shared.map((_, row) => size + at * shared.length + row),
      ...own,
    ]);
    this.blocks = [[...shared], ...views].map(createBlock);
    this.slices = this.blocks.slice(1, -1);
    this.posterior = new SharedPosterior(shared.length);
    this.slopes = new Float64Array(shared.length);
  }

  /** The centres of the next sums, from a state amid the cloud. They spare single precision a cancellation. */
  centre(mean: Float64Array): Float64Array {
    const { centres, pattern } = this;
    for (let row = 0; row < centres.length; row++)
      centres[row] = Math.fround(row < pattern.levels ? Math.sqrt(mean[row]) : mean[row]);
    return centres;
  }

  /** The move, from the sums of `weightedTerms`. The next call overwrites the answer. */
  plan(sums: Float64Array): JitterMove {
    const { blocks, slices, posterior, move, means, centres } = this;
    const { shared } = this.pattern;
    blocks.forEach((block, set) => this.measure(block, sums, sums[sums.length - blocks.length + set]));
    const common = posterior.combine(blocks.at(-1)!, slices) ? posterior : blocks[0];
    shared.forEach((row, place) => this.setRow(row, common, place));
    for (const slice of slices) {
      for (let place = shared.length; place < slice.rows.length; place++) {
        this.follow(common, slice, place);
        this.setRow(slice.rows[place], slice, place);
      }
    }
    for (let row = 0; row < means.length; row++)
      move.offsets[row] = (1 - move.kept) * means[row] - move.kept * centres[row];
    return move;
  }

  /**
   * The correction, from the sums of `movedTerms`. It has a row for each parameter, whose y becomes its u, plus the
   * row's first entry, plus the others times the shared parameters' u.
   */
  correct(sums: Float64Array): Float64Array {
    const { correction, slopes, jitter, particles } = this;
    const { size, shared, starts } = this.pattern;
    const width = shared.length + 1;
    const { mean, root } = this.blocks[0];
    const covariance = (row: number, place: number): number =>
      (sums[row * width + 1 + place] - sums[row * width] * mean[place]) / particles;
    shared.forEach((row, place) => {
      mean[place] = sums[row * width] / particles;
      for (let other = 0; other <= place; other++) root[rowStart(place) + other] = covariance(row, other);
    });
    factorize(root, shared.length);
    for (let row = 0; row < size; row++) {
      for (let place = 0; place < shared.length; place++) slopes[place] = covariance(row, place);
      solve(root, slopes);
      for (let place = 0, entry = starts[row]; place < shared.length; place++, entry++)
        slopes[place] =
          jitter * ((entry < starts[row + 1] ? this.move.root[entry] : 0) - jitter * slopes[place]);
      solveTransposed(root, slopes);
      let offset = this.centres[row] + jitter * jitter * (this.means[row] - sums[row * width] / particles);
      for (let place = 0; place < shared.length; place++) {
        correction[row * width + 1 + place] = slopes[place];
        offset -= slopes[place] * mean[place];
      }
      correction[row * width] = offset;
    }
    return correction;
  }

  private measure({ rows, mean, variances, root }: Block, sums: Float64Array, total: number): void {
    const { starts, columns, shared } = this.pattern;
    const { particles } = this;
    const damping = Math.min(1, DAMPING / particles);
    // The correction takes a degree of freedom for each of its terms, and the draws come in pairs.
    const widening = 1 + Math.min(0.1, (2 * (shared.length + 1)) / particles);
    const share = 1 / total;
    for (let place = 0, out = 0; place < rows.length; out += ++place) {
      const start = starts[rows[place]];
      mean[place] = share * sums[columns.length + rows[place]];
      for (let other = 0; other <= place; other++)
        root[out + other] = share * sums[start + other] - mean[place] * mean[other];
      variances[place] = root[out + place];
      if (place >= shared.length) root[out + place] *= widening;
      for (let other = shared.length; other < place; other++) {
        const chance = CHANCE * variances[place] * variances[other];
        if (chance > 0)
          root[out + other] *=
            1 - (damping * chance) / (chance + particles * root[out + other] * root[out + other]);
      }
    }
    factorize(root, rows.length);
  }

  /** Carries a parameter's regression from its slice's view of the shared parameters over to the common one. */
  private follow(common: Normal, { mean, root }: Normal, place: number): void {
    const { slopes } = this;
    const start = rowStart(place);
    for (let at = 0; at < slopes.length; at++) slopes[at] = root[start + at];
    solveTransposed(root, slopes);
    for (let at = 0; at < slopes.length; at++) {
      mean[place] += slopes[at] * (common.mean[at] - mean[at]);
      root[start + at] = 0;
      for (let other = 0; other <= at; other++)
        root[start + other] += slopes[at] * common.root[rowStart(at) + other];
    }
  }

  private setRow(row: number, { mean, root }: Normal, place: number): void {
    const [from, to] = [rowStart(place), this.pattern.starts[row]];
    this.means[row] = mean[place];
    for (let at = 0; at <= place; at++) this.move.root[to + at] = this.jitter * root[from + at];
  }
}
