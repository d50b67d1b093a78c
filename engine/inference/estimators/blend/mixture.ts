import type { Observation } from '../../../../kernels/observation.js';
import { exp, log } from '../../../../kernels/portable-math.js';
import { clampToFloor } from '../../../model/drift.js';
import type { Estimator, EstimatorContext } from '../../estimator.js';
import { savedArray, type SavedEstimator, underPrefix, withPrefix } from '../../saved.js';

/** Each departure keeps this share of a member's past score. */
const MEMORY = 0.95;
/**
 * A member's weight on a parameter is exp(all · the sum of its scores + own · the score of that parameter's cell). Both
 * are below 1, because the cells' errors are correlated, and their log-likelihoods would overstate the evidence.
 */
const TEMPER = { all: 0.05, own: 0.5 };
/** Added to a forecast per unit of time on sale, so that one booking in a dead cell does not decide the weights. */
const LEAST_RATE = 0.02;

function logSumExp(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return largest + log(logs.reduce((sum, value) => sum + exp(value - largest), 0));
}

/** A mixture of filters, each weighted by how well it forecast the latest departures. */
export class Mixture implements Estimator {
  readonly estimate: Float64Array;
  readonly checksSaved = true;
  /** [member][cell]: the log-likelihood of its forecasts, fading with age. */
  protected readonly scores: Float64Array[];
  /** [member][parameter] */
  private readonly weights: Float64Array[];
  private readonly totals: Float64Array;
  private readonly expected: Float64Array;
  private readonly memberVariances: Float64Array;

  constructor(
    private readonly context: EstimatorContext,
    private readonly members: readonly Estimator[],
  ) {
    const { slices, classes, size } = context.model;
    this.estimate = new Float64Array(size);
    this.scores = members.map(() => new Float64Array(slices * classes));
    this.weights = members.map(() => new Float64Array(size));
    this.totals = new Float64Array(members.length);
    this.expected = new Float64Array(slices * classes);
    this.memberVariances = new Float64Array(size);
    this.mix();
  }

  predict(): void {
    for (const member of this.members) member.predict?.();
  }

  /** The likelihood is that of the members which have one, mixed by the weights that all cells gave them beforehand. */
  async update(observation: Observation): Promise<number> {
    const { members, scores, totals } = this;
    const prior: number[] = [];
    const joint: number[] = [];
    for (let at = 0; at < members.length; at++) {
      this.score(members[at].estimate, observation, scores[at]);
      const logLikelihood = await members[at].update(observation);
      if (typeof logLikelihood !== 'number') continue;
      prior.push(TEMPER.all * totals[at]);
      joint.push(TEMPER.all * totals[at] + logLikelihood);
    }
    this.mix();
    return logSumExp(joint) - logSumExp(prior);
  }

  /** An entry mixes the members by the geometric mean of its two parameters' weights, which keeps the matrix positive semi-definite. */
  covariance(row: number, column: number): number {
    const { members, weights, estimate } = this;
    let sum = 0;
    for (let at = 0; at < members.length; at++) {
      const own = members[at].estimate;
      const within = (members[at].covariance ? members[at] : members[0]).covariance!(row, column);
      const between = (own[row] - estimate[row]) * (own[column] - estimate[column]);
      sum += Math.sqrt(weights[at][row] * weights[at][column]) * (within + between);
    }
    return sum;
  }

  /** The members' own variances, and their disagreement. */
  variances(out: Float64Array): void {
    const { members, weights, estimate, memberVariances } = this;
    out.fill(0);
    for (let at = 0; at < members.length; at++) {
      members[at].variances!(memberVariances);
      for (let index = 0; index < out.length; index++) {
        const apart = members[at].estimate[index] - estimate[index];
        out[index] += weights[at][index] * (memberVariances[index] + apart * apart);
      }
    }
  }

  async save(): Promise<SavedEstimator> {
    const saved: SavedEstimator = {};
    for (const [at, member] of this.members.entries())
      Object.assign(
        saved,
        withPrefix(`${at}`, { ...(await member.save!()), scores: this.scores[at].slice() }),
      );
    return saved;
  }

  async restore(saved: SavedEstimator): Promise<void> {
    for (const [at, member] of this.members.entries()) {
      this.scores[at].set(savedArray(saved, `${at}.scores`, this.scores[at].length));
      await member.restore!(underPrefix(`${at}`, saved));
    }
    this.mix();
  }

  private score(state: Float64Array, observation: Observation, scores: Float64Array): void {
    const { bookings, open } = observation;
    this.context.model.expect(state, observation, this.expected);
    for (let cell = 0; cell < open.length; cell++) {
      const rate = this.expected[cell] + LEAST_RATE * open[cell];
      scores[cell] = MEMORY * scores[cell] + (open[cell] > 0 ? bookings[cell] * log(rate) - rate : 0);
    }
  }

  protected mix(): void {
    const { members, scores, weights, totals, estimate } = this;
    const { linearSize } = this.context.model;
    totals.fill(0);
    for (let at = 0; at < members.length; at++) for (const score of scores[at]) totals[at] += score;
    for (let index = 0; index < estimate.length; index++) {
      let best = -Infinity;
      let sum = 0;
      for (let at = 0; at < members.length; at++) {
        // A linear parameter is the independent demand of the cell of its index.
        weights[at][index] =
          TEMPER.all * totals[at] + (index < linearSize ? TEMPER.own * scores[at][index] : 0);
        best = Math.max(best, weights[at][index]);
      }
      for (const weight of weights) sum += weight[index] = exp(weight[index] - best);
      estimate[index] = 0;
      for (let at = 0; at < members.length; at++)
        estimate[index] += (weights[at][index] /= sum) * members[at].estimate[index];
    }
    clampToFloor(estimate);
  }
}
