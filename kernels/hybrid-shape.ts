/** What the fused kernels need to know of the hybrid demand model. */
export interface HybridShape {
  readonly slices: number;
  readonly classes: number;
  /** fare / referenceFare − 1, per class. */
  readonly markups: Float64Array;
  /** [slice][anchor]: a slice's elasticity as a weighted sum of the three anchors. */
  readonly anchorWeights: Float64Array;
}
