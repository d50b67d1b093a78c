/** The prior that a sign means nothing is worth this many departures on which it is as large as the error. */
const RIDGE = 20;
/** The share of the evidence that is kept at each departure. */
const MEMORY = 0.998;
/** The weight of the latest departure in the usual error. */
const SIZE_WEIGHT = 0.02;
/** Coordinate descent starts from the last weights, which one more departure hardly moves. */
const SWEEPS = 3;

/** How much of each sign past departures went on to show: a ridge regression, in which large errors count less (Huber). */
export class Correction {
  private products: number[][] = [];
  private moments: number[] = [];
  private weights: number[] = [];
  private usualError = 1;

  /** @param signs Each in bookings. */
  of(signs: ArrayLike<number>): number {
    return this.weights.reduce((total, weight, at) => total + weight * signs[at], 0);
  }

  /** @param missed The outcome less the forecast without any correction. */
  add(signs: readonly number[], missed: number, sd: number): void {
    if (this.weights.length === 0) {
      const zeros = (): number[] => signs.map(() => 0);
      [this.products, this.moments, this.weights] = [signs.map(zeros), zeros(), zeros()];
    }
    const { products, moments, weights } = this;
    const error = Math.abs(missed - this.of(signs)) / sd;
    this.usualError = Math.max(0.1, this.usualError + SIZE_WEIGHT * (error - this.usualError));
    const weight = 1 / (Math.max(error, this.usualError) * this.usualError * sd * sd);
    for (const [row, sign] of signs.entries()) {
      moments[row] = MEMORY * moments[row] + weight * sign * missed;
      for (const [column, other] of signs.entries())
        products[row][column] = MEMORY * products[row][column] + weight * sign * other;
    }
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const [row, product] of products.entries())
        weights[row] += (moments[row] - this.of(product) - RIDGE * weights[row]) / (product[row] + RIDGE);
    }
  }
}
