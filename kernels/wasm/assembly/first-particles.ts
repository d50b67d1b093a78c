import { Cloud } from './cloud';
import { FLOOR, atLeast, plus, stored } from './lanes';
import { intAt, setVector, splatAt } from './memory';
import { fillNormals } from './normals';
import { DRIFT } from './random';
import { BLOCK_GROUPS } from './swarm';

/** Draws a block's first particles, four groups at a time: the mean in `vector`, plus the root times normal draws. */
export function drawParticles(cloud: Cloud, block: i32): void {
  const noise = cloud.noise;
  const columns = cloud.rootColumns;
  const root = cloud.root;
  const floor = stored(FLOOR);
  for (let group = block * BLOCK_GROUPS; group < cloud.endOf(block); group += 4) {
    fillNormals(cloud, group, 0, DRIFT, noise, 4 * cloud.size);
    for (let index = 0, entry = 0; index < cloud.size; index++) {
      let a = splatAt(cloud.vector, index);
      let b = a;
      let c = a;
      let d = a;
      for (const end = intAt(cloud.rootStarts, index + 1); entry < end; entry++) {
        const draws = noise + <usize>intAt(columns, entry) * 64;
        const value = splatAt(root, entry);
        a = plus(a, value, v128.load(draws));
        b = plus(b, value, v128.load(draws, 16));
        c = plus(c, value, v128.load(draws, 32));
        d = plus(d, value, v128.load(draws, 48));
      }
      setVector(cloud.groupAt(group), index, atLeast(floor, a));
      setVector(cloud.groupAt(group + 1), index, atLeast(floor, b));
      setVector(cloud.groupAt(group + 2), index, atLeast(floor, c));
      setVector(cloud.groupAt(group + 3), index, atLeast(floor, d));
    }
  }
}
