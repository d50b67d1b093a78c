import { defineConfig } from 'vitest/config';

const BUILT = ['node_modules', 'dist'];
const LONG = '**/*.long.test.ts';
/** Commands, servers, the GPU and slow tests get a process each. The rest share their modules, which saves most of their time. */
const APART = ['cli/**/*.test.ts', 'edge/**/*.test.ts', 'kernels/gpu/**/*.test.ts', '**/*.slow.test.ts'];

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'quick', isolate: false, exclude: [...BUILT, ...APART, LONG] } },
      { extends: true, test: { name: 'apart', include: APART, exclude: [...BUILT, LONG] } },
      { extends: true, test: { name: 'long', include: [LONG], exclude: BUILT } },
    ],
  },
});
