import { request } from 'node:http';
import type { Readiness } from '../../../edge/readiness.js';
import type { Run } from '../../../edge/run.js';
import { isActive } from '../../../edge/status.js';
import type { SimulationRow } from '../../../experiments/row.js';
import type { Summary } from '../../../experiments/summary.js';
import { until } from './hosts.js';

/** The API as a script uses it. */
export class Client {
  constructor(
    readonly url: string,
    private readonly headers: Record<string, string> = {},
  ) {}

  send(path: string, init: RequestInit = {}): Promise<Response> {
    // A busy server may close a resting connection under the next request, which is then lost.
    return fetch(this.url + path, {
      ...init,
      headers: { Connection: 'close', ...this.headers, ...init.headers },
    });
  }

  async get<Answer>(path: string): Promise<Answer> {
    return (await this.send(path)).json();
  }

  post(path: string, body: unknown = {}, headers: Record<string, string> = {}): Promise<Response> {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    return this.send(path, {
      method: 'POST',
      body: text,
      headers: { 'Content-Type': 'application/json', ...headers },
    });
  }

  form(path: string, parts: Record<string, string>, signal?: AbortSignal): Promise<Response> {
    const body = new FormData();
    for (const [name, part] of Object.entries(parts)) body.set(name, part);
    return this.send(path, { method: 'POST', body, signal });
  }

  /** The status of a GET with a path or headers that `fetch` would put right. */
  rawStatus(path: string, headers: Record<string, string> = {}): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      request(this.url, { path, headers: { ...this.headers, ...headers } }, (response) =>
        resolve(response.resume().statusCode),
      )
        .on('error', reject)
        .end();
    });
  }

  async start(study: object): Promise<string> {
    const response = await this.post('/v1/runs', study);
    if (response.status !== 202) throw new Error(await response.text());
    return (await response.json()).id;
  }

  run(id: string): Promise<Run> {
    return this.get(`/v1/runs/${id}`);
  }

  async rows(id: string): Promise<SimulationRow[]> {
    const text = await (await this.send(`/v1/runs/${id}/simulations`)).text();
    return text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
  }

  when(id: string, holds: (run: Run) => boolean): Promise<Run> {
    return until(`run ${id} to be ${holds}`, async () => {
      const run = await this.run(id);
      return holds(run) && run;
    });
  }

  ended(id: string): Promise<Run> {
    return this.when(id, (run) => !isActive(run));
  }

  async summary(id: string): Promise<Summary> {
    const { status, error } = await this.ended(id);
    if (status !== 'done') throw new Error(`the run is ${status}: ${error}`);
    return this.get(`/v1/runs/${id}/artifacts/summary.json`);
  }
}

/** Waits until the parts that the server names as at fault are these. */
export const readinessWith = (api: Client, ...parts: string[]) =>
  until(`the faults to be [${parts}]`, async () => {
    const response = await api.send('/ready');
    const readiness: Readiness = await response.json();
    const named = readiness.causes.map(({ part }) => part);
    return String(named) === String(parts) && { ...readiness, status: response.status };
  });
