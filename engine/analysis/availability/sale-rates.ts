/*
 * How fast each product sells in each state. A product has one rate for each slice while it is the lowest on sale, and one
 * while a cheaper class undercuts it. Both are multiplied by the pace of the period, and by the level of the departure.
 */
import type { Selling } from './selling.js';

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
  /** [slice][product][state] */
  readonly ofProduct: Float64Array;
  private readonly first: Float64Array;
  /** What was counted: sales as in `ofProduct`, sales by period, and days on sale, [period][state]. */
  private readonly sales: Float64Array;
  private readonly periodSales: Float64Array;
  private readonly days: Float64Array;
  private readonly states: number;
  private readonly products: number;
  private readonly sizes: number;
  private readonly periods: Selling['periods'];

  /** @param lowest [state]: its lowest open product, or −1 where nothing is on sale. */
  constructor(
    { products, sizes, periods, meanRates }: Selling,
    private readonly lowest: readonly number[],
  ) {
    const states = (this.states = lowest.length);
    [this.products, this.sizes, this.periods] = [products, sizes, periods];
    this.pace = new Float64Array(periods.length).fill(1);
    this.total = new Float64Array((meanRates.length / products) * states);
    this.first = new Float64Array(meanRates.length * states).map((_, at) => {
      const cell = Math.floor(at / states);
      if (this.isUndercut(cell % products, at % states)) return FIRST_UNDERCUT * meanRates[cell];
      let withCheaper = 0;
      for (let other = cell % products; other < products; other += sizes)
        withCheaper += meanRates[cell - (cell % products) + other];
      return (meanRates[cell] + withCheaper) / 2;
    });
    this.ofProduct = this.first.slice();
    this.sales = new Float64Array(this.first.length);
    this.periodSales = new Float64Array(periods.length);
    this.days = new Float64Array(periods.length * states);
    this.setRates(MOST_STRAY / 2);
  }

  /** Counts `days` in a state, on a departure whose level is 1. */
  wait(period: number, state: number, days: number): void {
    this.days[period * this.states + state] += days;
  }

  sell(period: number, state: number, product: number): void {
    this.sales[(this.periods[period].slice * this.products + product) * this.states + state]++;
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
    const { products, sizes, states, lowest } = this;
    const buyingDown = new Float64Array(sizes);
    let [strays, missed] = [0, 0];
    for (let cell = 0; cell < this.first.length / states; cell++) {
      const product = cell % products;
      const days = exposure.subarray(Math.floor(cell / products) * states);
      const sales = this.sales.subarray(cell * states);
      const rate = (counts: (state: number) => boolean, first: number): number => {
        let [sold, waited] = [PRIOR_SALES, PRIOR_SALES / first];
        for (let state = 0; state < states; state++)
          if (counts(state)) [sold, waited] = [sold + sales[state], waited + days[state]];
        return sold / waited;
      };
      const undercut = rate((state) => this.isUndercut(product, state), this.first[(cell + 1) * states - 1]);
      // Those who buy a dearer class only while it is the lowest would buy this one too.
      const own = Math.max(
        product < sizes ? 0 : buyingDown[product % sizes],
        rate(
          (state) => lowest[state] >= product && !this.isUndercut(product, state),
          this.first[cell * states],
        ),
      );
      buyingDown[product % sizes] = lowest.includes(product) ? own - undercut : 0;
      for (let state = 0; state < states; state++) {
        this.ofProduct[cell * states + state] = this.isUndercut(product, state) ? undercut : own;
        if (lowest[state] < product) [strays, missed] = [strays + sales[state], missed + days[state] * own];
      }
    }
    this.setRates(Math.min(MOST_STRAY, Math.max(LEAST_STRAY, strays / (missed || 1))));
  }

  private isUndercut(product: number, state: number): boolean {
    return this.lowest[state] >= product + this.sizes;
  }

  /** Scales down the rates of closed classes, and adds up each state's. */
  private setRates(stray: number): void {
    const { ofProduct, total, products, states, lowest } = this;
    total.fill(0);
    for (let at = 0; at < ofProduct.length; at++) {
      const [cell, state] = [Math.floor(at / states), at % states];
      if (lowest[state] < cell % products) ofProduct[at] *= stray;
      total[Math.floor(cell / products) * states + state] += ofProduct[at];
    }
  }
}
