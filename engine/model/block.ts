/**
 * One number for each parameter of a market.
 *
 * @example
 * const demand: Block = { independent: [[1, 2], [3, 1]], volume: [6, 4], elasticity: [2.4, 1.8, 1] };
 */
export interface Block {
  /** [slice][class] */
  independent: number[][];
  /** [slice], at the reference fare */
  volume: number[];
  /** At 360, 60 and 0 days before departure */
  elasticity: number[];
}

/** The block as the paper's vector x: independent demand (slice-major), volumes, elasticities. */
export const toVector = (block: Block): Float64Array =>
  Float64Array.from([...block.independent.flat(), ...block.volume, ...block.elasticity]);

export function toRows(values: ArrayLike<number>, rows: number, length: number): number[][] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length }, (_unused, at) => values[row * length + at]),
  );
}

export function toBlock(vector: Float64Array, slices: number, classes: number): Block {
  return {
    independent: toRows(vector, slices, classes),
    volume: [...vector.subarray(slices * classes, slices * classes + slices)],
    elasticity: [...vector.subarray(slices * classes + slices)],
  };
}

export function scaleBlock(block: Block, demandFactor: number, elasticityFactor = 1): Block {
  return {
    independent: block.independent.map((row) => row.map((value) => value * demandFactor)),
    volume: block.volume.map((value) => value * demandFactor),
    elasticity: block.elasticity.map((value) => value * elasticityFactor),
  };
}
