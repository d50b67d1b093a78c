import { InputError } from '../../engine/support/input-error.js';
import type { ProblemDetails } from '../problem.js';
import { StorageFault } from '../storage-fault.js';

export const NO_SERVER = 'is it a fareloop server?';

/** An answer that asking again would not change. */
export class Refusal extends InputError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

function parsed(text: string): Partial<ProblemDetails> | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** A server as `publish` and `attach` use it. To them it is the storage, so a fault that may pass is a StorageFault. */
export class RemoteServer {
  constructor(
    /** Its root, with the slash that makes routes resolve below it. */
    readonly url: URL,
    private readonly token?: string,
  ) {}

  async ask<Answer>(route: string, init: RequestInit = {}): Promise<Answer> {
    const { url, token } = this;
    const { ok, status, headers, text } = await this.exchange(route, init);
    const answer = parsed(text);
    if (status === 204 || (ok && answer)) return answer as Answer;
    if (status === 401) {
      const message = `${url} needs its token in FARELOOP_TOKEN${token ? ', and this one is wrong' : ''}`;
      throw new Refusal(message, status);
    }
    if (headers.has('Location'))
      throw new Refusal(`${url} redirects to ${headers.get('Location')}; correct the URL`, status);
    const message = `${url} answered ${status}: ${answer?.detail ?? NO_SERVER}`;
    if (status === 500 && answer?.detail) throw new Error(message);
    throw status >= 500 || status === 408 || status === 429
      ? new StorageFault(message)
      : new Refusal(message, status);
  }

  private async exchange(route: string, init: RequestInit) {
    try {
      const response = await fetch(new URL(route, this.url), {
        ...init,
        redirect: 'manual',
        headers: { ...init.headers, ...(this.token && { Authorization: `Bearer ${this.token}` }) },
      });
      const { ok, status, headers } = response;
      return { ok, status, headers, text: await response.text() };
    } catch (error) {
      const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      const reason = cause?.code ?? cause?.message ?? message;
      throw new StorageFault(`cannot reach ${this.url}: ${reason}`, { cause: error });
    }
  }
}
