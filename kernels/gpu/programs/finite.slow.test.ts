import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { FLOOR } from '../../floor.js';
import { Chunk } from '../chunk.js';
import { GpuJitter } from '../jitter.js';
import { type Launcher, returnsSeveral, sourceOf } from '../launcher.js';
import { type DeviceArray, lengthOf, type Memory } from '../memory.js';
import { Mover } from '../mover.js';
import * as cells from './cells.js';
import { LARGEST } from './layout.js';

/* SwiftShader keeps infinities and NaNs, which a driver need not. So the programs run here as JavaScript, with every operation checked. */

function single(value: unknown) {
  if (typeof value !== 'number') return value;
  if (!Number.isFinite(Math.fround(value))) throw new Error(`${value} arose`);
  return Math.fround(value);
}

function checked(program: object): string {
  const transform = (context: ts.TransformationContext) => {
    const visit = (node: ts.Node): ts.Node => {
      const inner = ts.visitEachChild(node, visit, context);
      if (!ts.isBinaryExpression(inner) && !ts.isCallExpression(inner)) return inner;
      return ts.factory.createCallExpression(ts.factory.createIdentifier('single'), [], [inner]);
    };
    return visit as ts.Transformer<ts.SourceFile>;
  };
  const compilerOptions = { target: ts.ScriptTarget.ES2022, alwaysStrict: false };
  return ts.transpileModule(sourceOf(program), { compilerOptions, transformers: { before: [transform] } })
    .outputText;
}

const helpers = Object.values(cells).map(checked).join('\n');
/** Repeatable, and as far out as the device's draws go. */
const normal = (key0: number, _key1: number, particle: number, index: number) =>
  5.8 * Math.sin(key0 + 7 * particle + 13 * index);
const compiled = new Map<object, (...args: unknown[]) => number | number[]>();

const floatsOf = ({ buffer }: DeviceArray) => buffer as unknown as Float32Array;

function nested(values: Float32Array, shape: readonly number[]): unknown {
  if (shape.length === 1) return values;
  const inner = shape.slice(0, -1);
  const stride = inner.reduce((product, length) => product * length);
  return Array.from({ length: shape.at(-1)! }, (_, at) => nested(values.subarray(at * stride), inner));
}

const launcher = {
  // Few, so that jitter's sums take several launches.
  mostRows: 40,
  async run(program: { name: string }, target: DeviceArray, ...args: unknown[]) {
    if (!compiled.has(program))
      compiled.set(
        program,
        new Function('single', 'normal', `${helpers}${checked(program)};return ${program.name}`)(
          single,
          normal,
        ),
      );
    const values = args.map((arg) =>
      typeof arg === 'object' ? nested(floatsOf(arg as DeviceArray), (arg as DeviceArray).shape) : arg,
    );
    const [width, height = 1] = target.shape.slice(returnsSeveral(program) ? 1 : 0);
    const threads = Array.from({ length: width * height }, (_, at) => ({
      x: at % width,
      y: Math.floor(at / width),
    }));
    floatsOf(target).set(threads.flatMap((thread) => compiled.get(program)!.apply({ thread }, values)));
  },
} as unknown as Launcher;

const memory = {
  allocate: (...shape: number[]) => ({ shape, buffer: new Float32Array(shape.reduce((a, b) => a * b)) }),
  write: (target: DeviceArray, values: Float32Array) => floatsOf(target).set(values),
  read: async (source: DeviceArray) => floatsOf(source).slice(0, lengthOf(source)),
  copy: (source: Float32Array, target: Float32Array, length: number) =>
    target.set(source.subarray(0, length)),
} as unknown as Memory;

const [slices, classes, size, count] = [2, 2, 9, 6];
const listOf = (length: number, ...values: number[]) =>
  fc
    .array(fc.constantFrom(...values), { minLength: length, maxLength: length })
    .map((list) => Float64Array.from(list));

const extremes = fc.record({
  particles: listOf(count * size, FLOOR, 1e-3, 1, 300, 1e6, LARGEST),
  sd: listOf(size, 0, 2e-15, 1e-6, 0.1, 200, 1e5, 1e12),
  markups: listOf(classes, -0.999, -0.5, 0, 9, 1e4),
  anchorWeights: listOf(3 * slices, -30, 0, 0.3, 1, 30),
  bookings: listOf(slices * classes, 0, 1e-9, 1, 1000, 1e9),
  open: listOf(slices * classes, 0, 1e-12, 0.01, 1, 1000),
  lowest: listOf(slices * classes, 0, 1e-12, 0.01, 1, 1000),
  guided: fc.boolean(),
});

test('no operation of a move, or of jitter, overflows or gives a NaN', () =>
  fc.assert(
    fc.asyncProperty(extremes, async ({ particles, sd, markups, anchorWeights, guided, ...observation }) => {
      const shape = { slices, classes, markups, anchorWeights };
      const chunk = new Chunk(memory, count, size, count);
      const mover = new Mover(launcher, memory, shape, size, count);
      chunk.write({ particles: Float32Array.from(particles), logWeights: new Float64Array(count) }, 0, 0);
      mover.observe(observation, { sd, factors: [] });
      await mover.move(chunk, guided, [1, 2]);

      const logWeights = floatsOf(chunk.logWeights);
      const largest = Math.max(...logWeights);
      logWeights.set(logWeights.map((value) => value - largest));
      const jitter = new GpuJitter(launcher, memory, shape, [chunk], mover.moved, 0.9);
      await jitter.plan(particles.subarray(0, size), mover.table);
      await jitter.scatter(
        async (_, launch) => {
          const target = memory.allocate(count, size);
          await launch(target);
          chunk.particles = target;
        },
        () => [3, 4],
      );
      expect(floatsOf(chunk.particles).every((value) => value > 0 && value <= LARGEST)).toBe(true);
    }),
    { seed: 1, numRuns: 500, endOnFailure: true },
  ));
