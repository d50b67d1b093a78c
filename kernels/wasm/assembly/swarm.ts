/** Groups in a block, as in ../swarm.ts. A kernel that takes a `block` may run on any thread, beside other blocks. */
export const BLOCK_GROUPS = 128;
/** The last block is padded to whole tiles of this many groups. */
export const TILE_GROUPS = 16;

/**
 * Weighted particles in groups of four, [group][float][lane]. Laid out by ../swarm.ts, in this order. Each thread has a
 * record of its own, which differs in the arrays that are marked as work.
 */
@unmanaged
export class Swarm {
  count: i32;
  groups: i32;
  /** Floats in a particle. */
  size: i32;
  slices: i32;
  classes: i32;
  key0: i32;
  key1: i32;
  particles: usize;
  logWeights: usize;
  /** Floats, the largest being 1. */
  weights: usize;
  /** Three doubles: the sum of the weights, that of their squares, and the log of the largest before it became 1. */
  weightSums: usize;
  offspring: usize;
  /** Per particle: the one of another block whose copy takes its place, or −1. */
  sources: usize;
  /** `count + 1` doubles, and room up to a multiple of eight. */
  positions: usize;
  /** A vector per float of a particle: the value in the heaviest. Distances from it keep sums clear of cancellation. */
  centres: usize;
  /** Doubles per block: the weighted sums of every float's distance, and then of its square. */
  blockMoments: usize;
  /** Work: the same sums, as vectors. */
  partialSums: usize;
  /** Work: two vectors, the output of `threefry`. */
  words: usize;

  groupAt(group: i32): usize {
    return this.particles + <usize>group * <usize>this.size * 16;
  }

  /** The particle's first float. Its others follow 16 bytes apart. */
  particleAt(particle: i32): usize {
    return this.groupAt(particle >> 2) + <usize>(particle & 3) * 4;
  }

  /** The group after a block's last. */
  endOf(block: i32): i32 {
    return min(this.groups, (block + 1) * BLOCK_GROUPS);
  }

  paddedEndOf(block: i32): i32 {
    return (this.endOf(block) + TILE_GROUPS - 1) & -TILE_GROUPS;
  }
}
