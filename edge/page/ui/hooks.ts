import { useLayoutEffect, useRef, useState } from 'hono/jsx/dom';

/**
 * Runs `task` once the component is in the document, and again when `inputs` change. Its signal is aborted when it is
 * outdated. Hono's `useEffect` waits for a frame, which a hidden tab never draws.
 */
export function useTask(task: (signal: AbortSignal) => unknown, inputs: readonly unknown[]): void {
  useLayoutEffect(() => {
    const controller = new AbortController();
    queueMicrotask(() => controller.signal.aborted || task(controller.signal));
    return () => controller.abort();
  }, inputs);
}

/** Whether `signal` has lasted through the wait. */
export const wait = (milliseconds: number, signal: AbortSignal): Promise<boolean> =>
  new Promise((resolve) => setTimeout(() => resolve(!signal.aborted), milliseconds));

const TYPING_MILLISECONDS = 250;

/** Whether the user has stopped typing. */
export const pause = (signal: AbortSignal): Promise<boolean> => wait(TYPING_MILLISECONDS, signal);

export interface Loading<Value> {
  /** The latest that arrived. It stays while another is loaded, and when that fails. */
  value?: Value;
  error?: Error;
  reload(): void;
}

const isVisible = (signal: AbortSignal): Promise<unknown> | false =>
  document.hidden &&
  new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true, signal }));

/** Loads a value when `inputs` change, and again after `refresh` milliseconds while the tab is in view. */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
  refresh?: (value?: Value) => number,
): Loading<Value> {
  const [state, setState] = useState<Omit<Loading<Value>, 'reload'>>({});
  const [attempt, setAttempt] = useState(0);
  useTask(
    async (signal) => {
      for (;;) {
        const outcome: typeof state = await load(signal).then(
          (value) => ({ value }),
          (error: Error) => ({ error }),
        );
        if (signal.aborted) return;
        setState(({ value }) => ({ value, ...outcome }));
        if (!refresh || !(await wait(refresh(outcome.value), signal))) return;
        await isVisible(signal);
      }
    },
    [...inputs, attempt],
  );
  return { ...state, reload: () => setAttempt((before) => before + 1) };
}

export interface Action {
  busy: boolean;
  error?: Error;
  /** Runs `work` in place of any that is under way. */
  start(work: (signal: AbortSignal) => Promise<unknown>): void;
  stop(): void;
}

/** Work that the user starts. It ends with its component. */
export function useAction(onError?: (error: Error) => void): Action {
  const [state, setState] = useState<Pick<Action, 'busy' | 'error'>>({ busy: false });
  const latest = useRef<AbortController>(null);
  useLayoutEffect(() => () => latest.current?.abort(), []);
  function stop(): void {
    latest.current?.abort();
    setState({ busy: false });
  }
  async function start(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    latest.current?.abort();
    const { signal } = (latest.current = new AbortController());
    setState({ busy: true });
    try {
      await work(signal);
      if (!signal.aborted) setState({ busy: false });
    } catch (error) {
      if (signal.aborted) return;
      setState({ busy: false, error: error as Error });
      onError?.(error as Error);
    }
  }
  return { ...state, start, stop };
}
