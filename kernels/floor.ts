/** Every demand parameter stays at or above this. */
export const FLOOR = 1e-6;
