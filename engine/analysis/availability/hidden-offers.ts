/*
 * The lowest open class of a departure as a hidden Markov chain, learnt by stochastic EM (Celeux and Diebolt 1985).
 * State 0 has nothing on sale, and each further state opens one more product (selling.ts). A round filters each departure forwards,
 * draws one course of states backwards, and learns the sale rates and the chances of switching from those courses.
 *
 * The result is such a draw, and not the mean of all courses. A mean would give every dear sale a sliver of time in
 * which only its class seemed open, and a fit would conclude that customers do not mind the fare.
 */
import { exp, log } from '../../../kernels/portable-math.js';
import { Random, randomKey } from '../../../kernels/random.js';
import { levelsOf } from './levels.js';
import { SaleRates } from './sale-rates.js';
import type { Selling } from './selling.js';
import { type Bounds, Switching } from './switching.js';
import { STEP } from './timeline.js';

/** Past this many expected sales a silence proves no more, so that no chance underflows. */
const LONGEST_SILENCE = 30;

/** exp(−x), by a short series where x is small. Most are, and there are millions. */
const noSaleChance = (x: number): number =>
  x < 0.5 ? 1 / (1 + x * (1 + x * (0.5 + x * (1 / 6 + x / 22)))) : exp(-Math.min(x, LONGEST_SILENCE));

function boundsOf({ timelines, fullLoad, sizes }: Selling, lowest: readonly number[]): Bounds {
  const [lastPeriod, highestLoad] = [lowest.map(() => -1), lowest.map(() => -1)];
  for (const { kind, period, load, product } of timelines) {
    for (let step = 0; step < kind.length; step++) {
      if (kind[step] !== STEP.sale) continue;
      // The sale shows that the first state with its product was possible, and all before that one.
      for (let state = 1; state < lowest.length && lowest[state - 1] < product[step]; state++) {
        lastPeriod[state] = Math.max(lastPeriod[state], period[step]);
        highestLoad[state] = Math.max(highestLoad[state], load[step - 1]);
      }
    }
  }
  return { fullLoad, dearest: sizes, lastPeriod, highestLoad };
}

export class HiddenOffers {
  /** [departure][step]: the state after the step, in the latest draw. */
  readonly courses: Uint8Array[];
  readonly rates: SaleRates;
  /** Of all sales, in the latest round. */
  logLikelihood = 0;
  private readonly switching: Switching;
  /** [departure][slice] */
  private levels: Float64Array[];
  /** [step][state]: the chance of each state before the step's switches, and the chance of each switch. */
  private readonly before: Float64Array;
  private readonly chances: Float64Array;
  private readonly belief: Float64Array;
  private round = 0;

  /** @param lowest [state]: its lowest open product; −1 in state 0. */
  constructor(
    readonly selling: Selling,
    readonly lowest: readonly number[],
  ) {
    const { products, periods, timelines, weeks, meanRates } = selling;
    this.courses = timelines.map(({ kind }) => new Uint8Array(kind.length));
    this.rates = new SaleRates(selling, lowest);
    this.switching = new Switching(
      lowest.length,
      periods.length,
      weeks.at(-1)! + 1,
      boundsOf(selling, lowest),
    );
    this.levels = timelines.map(() => new Float64Array(meanRates.length / products).fill(1));
    const steps = timelines.reduce((most, { kind }) => Math.max(most, kind.length), 0);
    this.before = new Float64Array(steps * lowest.length);
    this.chances = new Float64Array(this.before.length);
    this.belief = new Float64Array(lowest.length);
  }

  learn(rounds: number): this {
    for (const last = this.round + rounds; this.round < last; this.round++) {
      const random = new Random(randomKey('availability', this.round));
      this.logLikelihood = 0;
      const counts = this.courses.map((_, departure) => {
        this.filter(departure);
        this.draw(departure, random.seek(departure));
        return this.count(departure);
      });
      this.levels = levelsOf(
        counts.map(({ sales }) => sales),
        counts.map(({ expected }) => expected),
        this.selling.days,
      );
      this.countDays();
      this.rates.learn();
      this.switching.learn();
    }
    return this;
  }

  private filter(departure: number): void {
    const { belief, before, chances, rates } = this;
    const { products, periods, timelines, weeks } = this.selling;
    const { kind, period, load, product, days } = timelines[departure];
    const states = belief.length;
    belief.fill(0)[states - 1] = 1;
    let likelihood = 1;
    for (let step = 0, first = 0; step < kind.length; step++, first += states) {
      const { slice } = periods[period[step]];
      const pace = this.levels[departure][slice] * rates.pace[period[step]];
      const sold = (slice * products + product[step]) * states;
      let total = 0;
      for (let state = 0; state < states; state++)
        total +=
          kind[step] === STEP.sale ? (belief[state] *= pace * rates.ofProduct[sold + state]) : belief[state];
      for (let state = 0; state < states; state++) before[first + state] = belief[state] /= total;
      likelihood *= total;
      if (likelihood < 1e-100 || likelihood > 1e100) {
        this.logLikelihood += log(likelihood);
        likelihood = 1;
      }
      this.switching.chances(kind[step], period[step], load[step], weeks[departure], chances, first);
      this.switchStates(kind[step] === STEP.open, first);
      for (let state = 0; days[step] > 0 && state < states; state++)
        belief[state] *= noSaleChance(days[step] * pace * rates.total[slice * states + state]);
    }
    this.logLikelihood += log(likelihood * belief.reduce((a, b) => a + b));
  }

  /** Products open, or close, one after another for as long as each takes its chance. */
  private switchStates(opening: boolean, first: number): void {
    const { belief, chances } = this;
    for (let count = 1; count < belief.length; count++) {
      const from = opening ? count - 1 : belief.length - count;
      const to = opening ? from + 1 : from - 1;
      const moved = belief[from] * chances[first + (opening ? to : from)];
      belief[from] -= moved;
      belief[to] += moved;
    }
  }

  private draw(departure: number, random: Random): void {
    const { belief: weights, before, chances } = this;
    const { kind } = this.selling.timelines[departure];
    const course = this.courses[departure];
    const states = weights.length;
    // One uniform number serves many steps: what is left of it after a choice is uniform again.
    let [uniform, precision] = [random.uniform(), 1];
    const choose = (from: number, direction: number, total: number): number => {
      if (precision < 1e-3) [uniform, precision] = [random.uniform(), 1];
      let [state, left] = [from, uniform * total];
      while (left >= weights[state] && weights[state + direction] !== undefined) {
        left -= weights[state];
        state += direction;
      }
      precision *= weights[state] / total;
      uniform = left / weights[state];
      return state;
    };
    let state = choose(
      0,
      1,
      weights.reduce((a, b) => a + b),
    );
    for (let step = kind.length - 1; step >= 0; step--) {
      course[step] = state;
      const direction = kind[step] === STEP.open ? -1 : 1;
      let total = 0;
      for (let from = state, reach = 1; from >= 0 && from < states; from += direction) {
        if (from !== state) reach *= chances[step * states + (direction > 0 ? from : from + 1)];
        total += weights[from] = reach * before[step * states + from];
      }
      state = choose(state, direction, total);
    }
  }

  /** Records a course's sales and switches. Returns its sales by slice, and those to expect at a level of 1. */
  private count(departure: number): { sales: Float64Array; expected: Float64Array } {
    const { rates, switching } = this;
    const { periods, timelines, weeks } = this.selling;
    const { kind, period, load, product, days } = timelines[departure];
    const course = this.courses[departure];
    const states = this.lowest.length;
    const slices = this.levels[departure].length;
    const [sales, expected] = [new Float64Array(slices), new Float64Array(slices)];
    for (let step = 0, from = states - 1; step < kind.length; from = course[step++]) {
      const [to, at, week] = [course[step], period[step], weeks[departure]];
      const { slice } = periods[at];
      if (kind[step] === STEP.sale) {
        rates.sell(at, from, product[step]);
        sales[slice]++;
      }
      if (kind[step] === STEP.open) {
        for (let state = from + 1; state <= to + 1 && state < states; state++)
          switching.record(STEP.open, state, at, load[step], week, state <= to);
      } else {
        for (let state = from; state >= to && state > 0; state--)
          switching.record(kind[step], state, at, load[step], week, state > to);
      }
      expected[slice] += days[step] * rates.pace[at] * rates.total[slice * states + to];
    }
    return { sales, expected };
  }

  private countDays(): void {
    const { periods, timelines } = this.selling;
    for (const [departure, { period, days }] of timelines.entries()) {
      const [course, levels] = [this.courses[departure], this.levels[departure]];
      for (let step = 0; step < days.length; step++)
        this.rates.wait(period[step], course[step], levels[periods[period[step]].slice] * days[step]);
    }
  }
}
