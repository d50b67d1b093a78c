// Indexed access to arrays that the host has laid out. The optimizer inlines all of these.

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

/** The doubles at `index` and `index + 1`. */
export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 3));
}

export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 3), value);
}

/** One float in all four lanes. */
export function splatAt(array: usize, index: i32): v128 {
  return v128.load32_splat(array + ((<usize>index) << 2));
}

export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}

export function setVector(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}
