import { defineConfig } from 'vitest/config';

const LONG = '**/*.long.test.ts';

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'usual', exclude: ['node_modules', 'dist', LONG] } },
      { extends: true, test: { name: 'long', include: [LONG], exclude: ['node_modules', 'dist'] } },
    ],
  },
});
