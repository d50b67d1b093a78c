import type { SERVER_LIMITS } from '../engine/support/limits.js';

export type ServerLimits = (typeof SERVER_LIMITS)['cloudflare'];
