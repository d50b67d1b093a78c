import { BUILT_IN_NETWORKS, type NetworkInput } from '../../experiments/networks.js';
import { nameKey } from '../../engine/support/text.js';
import type { GivenDocument } from '../support/inputs.js';

/** A network, a built-in one's name, or the contents of a file: a network's, or a problem in Topaloglu's format. */
export type GivenNetwork = string | Uint8Array | NetworkInput;

/** The network that a caller has put in the place of a market, if it is one. No market's name spans lines. */
export function networkDocument(given: unknown): GivenDocument | undefined {
  const source = 'network';
  if (given instanceof Uint8Array) return { contents: given, source };
  if (typeof given !== 'string')
    return typeof given === 'object' && given !== null && 'legs' in given
      ? { value: given, source }
      : undefined;
  if (BUILT_IN_NETWORKS.includes(nameKey(given))) return { name: given };
  return /[\n\r{]/.test(given.trim()) ? { contents: new TextEncoder().encode(given), source } : undefined;
}
