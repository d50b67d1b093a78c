import { expect } from 'vitest';
import type { Client } from '../../helpers/edge/client.js';
import type { Service } from '../../helpers/edge/hosts.js';
import { smallMarket } from '../../helpers/edge/studies.js';

/** A host under test. It is filled in before the first test runs. */
export interface Subject {
  api: Client;
  token: string;
  folder: string;
  /** What stands behind a server with Redis. */
  services: { redis: Service; workers: Service[] };
  /** What `fareloop run` made of `mixedStudy`. */
  local: { folder: string; results: unknown };
}

export const MARKUP = '<img src=x onerror=alert(1)>';

/** Every kind of kernel, with names that would do harm anywhere but in text. */
export const mixedStudy = {
  name: `Zürich ${MARKUP}\r\nX-Injected: 1`,
  markets: [smallMarket, 'domestic'],
  estimators: ['se', 'mle', { type: 'ukf', label: `=1+1 ${MARKUP}` }, { type: 'pf', particles: 50 }],
  replications: 2,
  departures: 8,
  burnIn: 3,
};

export async function expectProblem(answer: Response | Promise<Response>, status: number, detail: RegExp) {
  const response = await answer;
  const problem = await response.json();
  expect(problem).toMatchObject({
    type: 'about:blank',
    title: expect.any(String),
    status,
    detail: expect.stringMatching(detail),
  });
  expect([response.status, response.headers.get('Content-Type')]).toEqual([
    status,
    'application/problem+json',
  ]);
  return problem;
}
