import type { Highs } from 'highs';

/*
 * The package imports Node's modules, which would stop a bundler that builds for a browser. A name that it cannot
 * follow keeps the package out of every bundle: a page gives it by an import map, and a Worker by `provideHighs`.
 */
const PACKAGE = 'highs';

let load = async (): Promise<Highs> =>
  (
    (await import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE)) as { default(): Promise<Highs> }
  ).default();
let loaded: Promise<Highs> | undefined;

/** For a host that cannot import the solver by its name. `loader` is called when a linear program is first solved. */
export function provideHighs(loader: () => Promise<Highs>): void {
  load = loader;
  loaded = undefined;
}

export const loadHighs = (): Promise<Highs> => (loaded ??= load());

/** Lets its 21 MB go, once no linear program is being solved. */
export function releaseHighs(): void {
  loaded = undefined;
}
