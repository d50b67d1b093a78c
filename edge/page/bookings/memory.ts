/* What the browser keeps for each kind of export, known by its headings. An answer is too large for localStorage. */
import type { Answered, Desk } from './desk.js';

/** A later release that stores other shapes must raise the version, and carry the settings over. */
const [DATABASE, VERSION, STORE] = ['fareloop', 1, 'bookings'];
const LATEST = 'latest';

type KeptForm = Pick<Desk, 'key' | 'layout' | 'settings'>;

const outcomeOf = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open(DATABASE, VERSION);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return outcomeOf(request);
}

/** A browser that keeps nothing, as some private windows do, has nothing to recall. */
async function read<Value>(key: string): Promise<Value | undefined> {
  try {
    const store = (await (database ??= openDatabase())).transaction(STORE).objectStore(STORE);
    return await outcomeOf(store.get(key));
  } catch {
    return undefined;
  }
}

async function write(change: (store: IDBObjectStore) => unknown): Promise<void> {
  const transaction = (await (database ??= openDatabase())).transaction(STORE, 'readwrite');
  change(transaction.objectStore(STORE));
  transaction.commit();
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

export async function recall(key: string): Promise<Desk | undefined> {
  const form = await read<KeptForm>(`form ${key}`);
  return form && { ...form, last: await read<Answered>(`answer ${key}`) };
}

export async function recallLatest(): Promise<Desk | undefined> {
  const key = await read<string>(LATEST);
  return key === undefined ? undefined : recall(key);
}

/** The export itself is not kept. */
export const keepForm = ({ key, layout, settings }: Desk): Promise<void> =>
  write((store) => [store.put({ key, layout, settings }, `form ${key}`), store.put(key, LATEST)]);

export const keepAnswer = ({ key, last }: Desk): Promise<void> =>
  write((store) => store.put(last, `answer ${key}`));

export const forgetAll = (): Promise<void> => write((store) => store.clear());
