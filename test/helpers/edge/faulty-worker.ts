import worker from '../../../edge/cloudflare/worker.js';

/* The real Worker on real bindings, with a fault that the name of a run's study chooses. */

const nameOf = (bindings, id: string) =>
  bindings.DATABASE.prepare('SELECT name FROM runs WHERE id = ?').bind(id).first('name');

export default {
  scheduled: worker.scheduled,

  fetch(request: Request, bindings) {
    async function sendBatch(messages) {
      const name = await nameOf(bindings, messages[0].body.run);
      if (name === 'lost') throw new Error('the queue is away');
      await bindings.SIMULATIONS.sendBatch(messages);
      if (name === 'twice') await bindings.SIMULATIONS.sendBatch(messages);
    }
    const FARELOOP_LOCAL = request.headers.get('Test-Local') ?? undefined;
    return worker.fetch(request, { ...bindings, FARELOOP_LOCAL, SIMULATIONS: { sendBatch } });
  },

  async queue(batch, bindings) {
    const name = await nameOf(bindings, batch.messages[0].body.run);
    if (name === 'stopped' && batch.queue === 'fareloop-simulations') throw new Error('exceeded CPU time');
    const DATABASE = {
      batch: (statements) => bindings.DATABASE.batch(statements),
      prepare(sql: string) {
        if (name === 'failing' && sql.startsWith('INSERT INTO simulations'))
          throw new Error('the row is too large');
        return bindings.DATABASE.prepare(sql);
      },
    };
    return worker.queue(batch, { ...bindings, DATABASE });
  },
};
