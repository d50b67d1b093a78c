import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../engine/support/input-error.js';

/** From the environment only, since other users can read a command line. */
export function readToken(): string | undefined {
  const token = process.env.FARELOOP_TOKEN?.trim() || undefined;
  if (token && !/^[!-~]+$/.test(token))
    throw new InputError('must be ASCII without spaces, since it travels in a header', 'FARELOOP_TOKEN');
  return token;
}

/** The server's root, with the slash that makes routes resolve below it. */
export function serverUrl(text: string): URL {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new InvalidArgumentError('Expected a URL such as http://127.0.0.1:8787.');
  return new URL(url.pathname.replace(/\/?$/, '/'), url.origin);
}

export const redisOption = (): Option =>
  new Option('--redis <url>', 'leave the computing to workers on this Redis').conflicts([
    'backend',
    'workers',
    'checkpoint',
  ]);

/**
 * Keeps a service until Ctrl-C or SIGTERM, or until `failed` rejects, and then closes it. A second signal ends the
 * process at once.
 */
export async function closeOnSignal(
  service: { close(): Promise<void> },
  failed?: Promise<void>,
): Promise<void> {
  let stop = (): void => {};
  try {
    await new Promise<void>((resolve, reject) => {
      stop = resolve;
      process.on('SIGINT', stop).on('SIGTERM', stop);
      failed?.catch(reject);
    });
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    await service.close();
  }
}
