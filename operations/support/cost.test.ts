import { expect, test } from 'vitest';
import { checkCost } from './cost.js';

test.each([
  [{ seconds: 44.2, bytes: 9e5 }, 'about 45 s of CPU time, and this server allows 30 s of CPU time.'],
  [{ seconds: 0.1, bytes: 6e7 }, 'about 60 MB of memory, and this server allows 48 MB of memory.'],
  [{ seconds: 31, bytes: 6e7 }, 'about 60 MB of memory and 31 s of CPU time, and'],
])('a refusal of %j names only what is exceeded', (cost, message) => {
  expect(() => checkCost(cost, { seconds: 30, bytes: 48e6 }, 'fit', 'history')).toThrow(message);
});
