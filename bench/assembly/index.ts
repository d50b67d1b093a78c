import { less } from '../../kernels/wasm/assembly/dense';
import { fillNormals } from '../../kernels/wasm/assembly/normals';
import { Swarm } from '../../kernels/wasm/assembly/swarm';

// Single kernels, and two loops that find the machine's limits.
export { cholesky, rankUpdate, solveLower } from '../../kernels/wasm/assembly/dense';

/** `record` has room for a swarm's record, and then for its words. */
export function drawNormals(record: usize, out: usize, count: i32): void {
  const swarm = changetype<Swarm>(record);
  swarm.words = record + 256;
  fillNormals(swarm, 0, 0, 0, out, count);
}

/** Eight multiplications and eight additions a turn, none of which waits for another. */
export function arithmetic(turns: i32, at: usize): void {
  let a = v128.load(at);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  const first = v128.load(at, 16);
  const second = v128.load(at, 32);
  const third = v128.load(at, 48);
  const fourth = v128.load(at, 64);
  for (; turns > 0; turns--) {
    const low = v128.load(at, 80);
    const high = v128.load(at, 96);
    a = less(a, first, low);
    b = less(b, first, high);
    c = less(c, second, low);
    d = less(d, second, high);
    e = less(e, third, low);
    f = less(f, third, high);
    g = less(g, fourth, low);
    h = less(h, fourth, high);
  }
  v128.store(
    at,
    v128.xor(v128.xor(v128.xor(a, b), v128.xor(c, d)), v128.xor(v128.xor(e, f), v128.xor(g, h))),
    112,
  );
}

/** Reads and writes every byte once. */
export function stream(from: usize, bytes: usize): void {
  for (let at = from; at < from + bytes; at += 32) {
    v128.store(at, v128.not(v128.load(at)));
    v128.store(at, v128.not(v128.load(at, 16)), 16);
  }
}
