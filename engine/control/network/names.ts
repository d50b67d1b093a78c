/** The controls of a network. On a single flight each of them but `lp` is the control `bid-price`. */
export const NETWORK_CONTROLS = ['iterated', 'decomposition', 'proration', 'lp', 'leg'] as const;
export type NetworkControlName = (typeof NETWORK_CONTROLS)[number];

export const DEFAULT_NETWORK_CONTROL: NetworkControlName = 'iterated';

export const isNetworkControl = (name: unknown): name is NetworkControlName =>
  NETWORK_CONTROLS.some((control) => control === name);
