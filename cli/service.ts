import { InputError } from '../engine/support/input-error.js';

/** From the environment only, since other users can read a command line. */
export function readToken(): string | undefined {
  const token = process.env.FARELOOP_TOKEN?.trim() || undefined;
  if (token && !/^[!-~]+$/.test(token))
    throw new InputError('must be ASCII without spaces, since it travels in a header', 'FARELOOP_TOKEN');
  return token;
}

/** Keeps a service until Ctrl-C or SIGTERM, and then closes it. A second signal ends the process at once. */
export async function closeOnSignal(service: { close(): Promise<void> }): Promise<void> {
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
  await service.close();
}
