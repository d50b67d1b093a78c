/*
 * How fast each class sells in each state. A class has one rate for each slice while it is the lowest on sale, and one
 * while a cheaper class undercuts it. Both are multiplied by the pace of the period, and by the level of the departure.
 */
import type { Period } from './timeline.js';

/** A closed class sells at no more than this share of its rate when lowest: staff fares, favours and errors. */
const MOST_STRAY = 0.02;
const LEAST_STRAY = 1e-7;
/** The learning starts from customers who buy down: an undercut class has this share of its mean rate. */
const FIRST_UNDERCUT = 0.3;
/** Each rate is drawn towards its first value by this many sales. */
const PRIOR_SALES = 0.5;
/** The pace of a period is drawn towards its slice's by this many. */
const PACE_SALES = 5;

export class SaleRates {
  /** [period] */
  readonly pace: Float64Array;
  /** [slice][state]: the sales of all classes in a day. */
  readonly total: Float64Array;
  /** [slice][class][state] */
  readonly ofClass: Float64Array;
  private readonly first: Float64Array;
  /** What was counted: sales as in `ofClass`, sales by period, and days on sale, [period][state]. */
  private readonly sales: Float64Array;
  private readonly periodSales: Float64Array;
  private readonly days: Float64Array;
  private readonly states: number;

  /**
   * @param lowest [state]: its lowest open class, or −1 where nothing is on sale.
   * @param meanRates [slice][class]: sales a day, whatever was open.
   */
  constructor(
    private readonly lowest: readonly number[],
    private readonly classes: number,
    private readonly periods: readonly Period[],
    meanRates: Float64Array,
  ) {
    const states = (this.states = lowest.length);
    this.pace = new Float64Array(periods.length).fill(1);
    this.total = new Float64Array((meanRates.length / classes) * states);
    this.first = new Float64Array(meanRates.length * states).map((_, at) => {
      const cell = Math.floor(at / states);
      const cheaper = meanRates.subarray(cell, cell - (cell % classes) + classes);
      if (cell % classes < lowest[at % states]) return FIRST_UNDERCUT * meanRates[cell];
      return (meanRates[cell] + cheaper.reduce((a, b) => a + b)) / 2;
    });
    this.ofClass = this.first.slice();
    this.sales = new Float64Array(this.first.length);
    this.periodSales = new Float64Array(periods.length);
    this.days = new Float64Array(periods.length * states);
    this.setRates(MOST_STRAY / 2);
  }

  /** Counts `days` in a state, on a departure whose level is 1. */
  wait(period: number, state: number, days: number): void {
    this.days[period * this.states + state] += days;
  }

  sell(period: number, state: number, fareClass: number): void {
    this.sales[(this.periods[period].slice * this.classes + fareClass) * this.states + state]++;
    this.periodSales[period]++;
  }

  /** Takes the rates and then the pace from what was counted, and forgets the counts. */
  learn(): void {
    const { periods, states, pace } = this;
    const bySlice = new Float64Array(this.total.length);
    for (const [period, { slice }] of periods.entries())
      for (let state = 0; state < states; state++)
        bySlice[slice * states + state] += pace[period] * this.days[period * states + state];
    this.learnRates(bySlice);
    for (const [period, { slice }] of periods.entries()) {
      let expected = PACE_SALES;
      for (let state = 0; state < states; state++)
        expected += this.days[period * states + state] * this.total[slice * states + state];
      pace[period] = (this.periodSales[period] + PACE_SALES) / expected;
    }
    for (const counts of [this.sales, this.periodSales, this.days]) counts.fill(0);
  }

  /** @param exposure [slice][state]: days, each at its pace. */
  private learnRates(exposure: Float64Array): void {
    const { classes, states, lowest } = this;
    let [strays, missed, buyingDown] = [0, 0, 0];
    for (let cell = 0; cell < this.first.length / states; cell++) {
      const fareClass = cell % classes;
      const days = exposure.subarray(Math.floor(cell / classes) * states);
      const sales = this.sales.subarray(cell * states);
      const rate = (counts: (state: number) => boolean, first: number): number => {
        let [sold, waited] = [PRIOR_SALES, PRIOR_SALES / first];
        for (let state = 0; state < states; state++)
          if (counts(state)) [sold, waited] = [sold + sales[state], waited + days[state]];
        return sold / waited;
      };
      const undercut = rate((state) => lowest[state] > fareClass, this.first[(cell + 1) * states - 1]);
      // Those who buy a dearer class only while it is the lowest would buy this one too.
      if (fareClass === 0) buyingDown = 0;
      const own = Math.max(
        buyingDown,
        rate((state) => lowest[state] === fareClass, this.first[cell * states]),
      );
      if (lowest.includes(fareClass)) buyingDown = own - undercut;
      for (let state = 0; state < states; state++) {
        this.ofClass[cell * states + state] = lowest[state] > fareClass ? undercut : own;
        if (lowest[state] < fareClass) [strays, missed] = [strays + sales[state], missed + days[state] * own];
      }
    }
    this.setRates(Math.min(MOST_STRAY, Math.max(LEAST_STRAY, strays / (missed || 1))));
  }

  /** Scales down the rates of closed classes, and adds up each state's. */
  private setRates(stray: number): void {
    const { ofClass, total, classes, states, lowest } = this;
    total.fill(0);
    for (let at = 0; at < ofClass.length; at++) {
      const [cell, state] = [Math.floor(at / states), at % states];
      if (lowest[state] < cell % classes) ofClass[at] *= stray;
      total[Math.floor(cell / classes) * states + state] += ofClass[at];
    }
  }
}
