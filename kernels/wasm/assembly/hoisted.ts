const SLOT = memory.data(8);

/**
 * A double in both lanes, worked out once before a loop. V8 moves plain arithmetic, even a division, down into the loop
 * that uses it, and builds constants anew at each turn. It leaves a load where it is.
 */
export function hoisted(value: f64): v128 {
  store<f64>(SLOT, value);
  return v128.load64_splat(SLOT);
}
