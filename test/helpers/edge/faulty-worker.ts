import worker from '../../../edge/cloudflare/worker.js';

/* The real Worker on real bindings, with a fault that the name of a run's study chooses. */

const nameOf = (bindings, id: string) =>
  bindings.DATABASE.prepare('SELECT name FROM runs WHERE id = ?').bind(id).first('name');

const lost = () => Promise.reject(new Error('Network connection lost.'));
const away = (binding) => ({ prepare: (sql) => binding.prepare(sql), batch: lost, put: lost, get: lost });

/** Longer than the three retries of wrangler.toml, which come 2 s apart. */
const OUTAGE_MILLISECONDS = 7000;
const outages = new Map<string, number>();

function isOut(name: string): boolean {
  if (!outages.has(name)) outages.set(name, Date.now());
  return Date.now() - outages.get(name) < OUTAGE_MILLISECONDS;
}

/** The statuses of the answers to POST /v1/histories, which a client that has gone cannot see. */
const statuses: number[] = [];

export default {
  scheduled: worker.scheduled,

  async fetch(request: Request, bindings, execution) {
    if (request.headers.has('Test-Statuses')) return Response.json(statuses);
    async function sendBatch(messages) {
      const name = await nameOf(bindings, messages[0].body.run);
      if (name === 'lost') throw new Error('the queue is away');
      await bindings.SIMULATIONS.sendBatch(messages);
      if (name === 'twice') await bindings.SIMULATIONS.sendBatch(messages);
    }
    const gone = request.headers.get('Test-Away');
    const response = await worker.fetch(
      request,
      {
        ...bindings,
        ...(gone && { [gone]: away(bindings[gone]) }),
        ...(request.headers.has('Test-Tokenless') && { FARELOOP_TOKEN: undefined }),
        SIMULATIONS: { sendBatch },
      },
      execution,
    );
    if (request.url.endsWith('/v1/histories')) statuses.push(response.status);
    return response;
  },

  async queue(batch, bindings) {
    const name = await nameOf(bindings, batch.messages[0].body.run);
    if (name === 'stopped' && batch.queue === 'fareloop-simulations') throw new Error('exceeded CPU time');
    const gone = { 'D1 away': 'DATABASE', 'R2 away': 'ARTIFACTS' }[name];
    if (gone && isOut(name)) return worker.queue(batch, { ...bindings, [gone]: away(bindings[gone]) });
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
