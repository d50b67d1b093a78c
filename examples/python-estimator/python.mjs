// Runs estimator.py as an estimator. The two exchange a line of JSON for each departure.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('estimator.py', import.meta.url));

export default {
  options: { smoothing: 0.1 },

  async create({ model, initialEstimate }, options) {
    const python = spawn(process.env.PYTHON ?? 'python3', [SCRIPT], { stdio: ['pipe', 'pipe', 'inherit'] });
    await once(python, 'spawn');
    const ended = once(python, 'close');
    // If Python has ended, `ask` says so.
    python.stdin.on('error', () => {});
    const replies = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
    const send = (message) =>
      python.stdin.write(
        `${JSON.stringify(message, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))}\n`,
      );

    async function ask(message) {
      send(message);
      const { done, value } = await replies.next();
      if (done) throw new Error('estimator.py has ended');
      return JSON.parse(value);
    }

    const estimate = initialEstimate.slice();
    const expected = new Float64Array(model.slices * model.classes);
    const { slices, classes, levelSize, sliceOf } = model;
    send({ slices, classes, levelSize, sliceOf, estimate, options });

    return {
      estimate,
      async update({ bookings, open, lowest }) {
        model.expect(estimate, { open, lowest }, expected);
        estimate.set(await ask({ bookings, open, lowest, expected }));
      },
      async close() {
        python.stdin.end();
        await ended;
      },
    };
  },
};
