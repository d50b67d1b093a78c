import { type ControlDefinition, createBidPriceControl } from '../control/control.js';
import { emsrB, emsrBTransformed } from '../control/emsr.js';

export const controls: Readonly<Record<string, ControlDefinition>> = {
  'bid-price': { create: createBidPriceControl },
  'emsr-b': emsrB,
  'emsr-b-transformed': emsrBTransformed,
};
