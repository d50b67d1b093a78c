import { expect, onTestFinished, test } from 'vitest';
import { parseStudy } from '../../experiments/study.js';
import { fromRoot } from '../../test/helpers/command.js';
import { small } from '../../test/helpers/markets.js';
import { hasSoftwareGpu } from '../../test/helpers/software-gpu.js';

const taskOf = (departures: number) => ({
  study: parseStudy({ markets: [small], estimators: ['se'], departures, burnIn: 1 }),
  indices: [0],
});

test.runIf(hasSoftwareGpu)(
  'a task can be aborted while it waits or runs, and the next one still runs',
  async () => {
    // The built pool, whose processes can find their main file.
    const { GpuPool } = await import(fromRoot('dist/cli/gpu/pool.js'));
    const pool = new GpuPool(1);
    onTestFinished(() => pool.close());
    const [running, waiting] = [new AbortController(), new AbortController()];
    const [first, second, third] = [
      pool.run(taskOf(100_000), running.signal),
      pool.run(taskOf(100_000), waiting.signal),
      pool.run(taskOf(2)),
    ];
    waiting.abort();
    await expect(second).rejects.toThrow('aborted');
    running.abort(new Error('cancelled'));
    await expect(first).rejects.toThrow('cancelled');
    expect(await third).toMatchObject([{ index: 0, backend: 'gpu' }]);
  },
);
