import { availableParallelism, totalmem } from 'node:os';
import type { Command } from 'commander';
import { VERSION } from '../../engine/support/version.js';
import { NO_DEVICE, webgpuNeeds } from '../../kernels/gpu/device.js';
import { findSoftwareDevice } from '../../kernels/gpu/software.js';
import { createWasmBackend } from '../../kernels/wasm/backend.js';
import { type Check, checkBackend } from '../backend-check.js';
import { GpuProcess } from '../gpu/process.js';
import { formatSpeed, LARGEST_TRIAL, runTrial, type Speed } from '../gpu/trial.js';
import { example, jsonOption } from '../options.js';
import { formatTable, printAnswer } from '../output.js';

interface Finding {
  name: 'wasm' | 'gpu';
  /** `missing` is no fault: the backend could not be opened here. */
  status: 'works' | 'missing' | 'fails';
  device: string | null;
  software?: boolean;
  tensorBackend?: string;
  checks: Check[];
  /** Of a jittered bootstrap filter; for wasm, on one core. */
  speed?: Speed;
  problem: string | null;
  advice: string[];
}

interface Diagnosis {
  version: string;
  node: string;
  cores: number;
  memoryBytes: number;
  backends: Finding[];
}

export function define(command: Command): void {
  command
    .addOption(jsonOption())
    .addHelpText('after', example('fareloop doctor'))
    .action(async (options: { json?: boolean }) => {
      // One after the other, so that neither slows the other's trial.
      const wasm = await examineWasm();
      const gpu = await examineGpu();
      const machine = { node: process.versions.node, cores: availableParallelism(), memoryBytes: totalmem() };
      printAnswer({ version: VERSION, ...machine, backends: [wasm, gpu] }, options.json, describe);
      if (wasm.status !== 'works' || gpu.status === 'fails') process.exitCode = 1;
    });
}

/** `open` fills in the device, and returns the checks that ran on it. */
async function examine(
  name: Finding['name'],
  open: (finding: Finding) => Promise<Check[]>,
): Promise<Finding> {
  const finding: Finding = { name, status: 'works', device: null, checks: [], problem: null, advice: [] };
  try {
    finding.checks = await open(finding);
    if (finding.checks.some(({ passed }) => !passed))
      throw new Error('its results differ from the reference');
  } catch (error) {
    const { message, remedy } = error as Error & { remedy?: string };
    finding.status = finding.device ? 'fails' : 'missing';
    finding.problem = message;
    if (remedy) finding.advice.push(remedy);
  }
  return finding;
}

async function examineWasm(): Promise<Finding> {
  const finding = await examine('wasm', async (found) => {
    const backend = createWasmBackend();
    found.device = backend.device;
    found.speed = await runTrial(backend, LARGEST_TRIAL);
    return checkBackend(backend);
  });
  if (finding.status !== 'works')
    finding.advice.push(
      'It needs WebAssembly with SIMD: Node 20.19 or later, without --jitless, on SSE4.1 or Neon.',
    );
  return finding;
}

async function examineGpu(): Promise<Finding> {
  const gpu = new GpuProcess();
  const finding = await examine('gpu', async (found) => {
    const { device, software, tensorBackend } = await gpu.ready;
    Object.assign(found, { device, software, tensorBackend });
    found.speed = await gpu.time(LARGEST_TRIAL, 'gpu');
    return gpu.check();
  });
  await gpu.close();
  if (finding.status === 'fails')
    finding.advice.push("Update your GPU's driver, and use --backend wasm until this passes.");
  if (finding.software)
    finding.advice.push('This device is software: it is for testing the shaders, with --backend gpu.');
  if (finding.problem === NO_DEVICE) finding.advice.push(softwareAdvice());
  // On too old a system, the package may crash its process where it ought to refuse to load.
  if (finding.status === 'missing' && finding.advice.length === 0) finding.advice.push(webgpuNeeds());
  return finding;
}

function softwareAdvice(): string {
  const environment = findSoftwareDevice();
  if (!environment) return 'To try the shaders without a GPU, install Chromium and ask again.';
  const settings = Object.entries(environment).map(([name, value]) => `${name}=${value}`);
  return `To try the shaders without a GPU, slowly, on Chromium's software device:\n    export ${settings.join(' ')}`;
}

function describeSpeed(name: Finding['name'], { seconds, particles }: Speed): string {
  const where = name === 'wasm' ? ' on one core' : '';
  return `  speed: ${formatSpeed(seconds)} a particle and departure${where}, in a jittered cloud of ${particles}`;
}

function describeFinding({
  name,
  status,
  device,
  tensorBackend,
  checks,
  speed,
  problem,
  advice,
}: Finding): string {
  const where = device ? ` on ${device}${tensorBackend ? `, weights by tfjs (${tensorBackend})` : ''}` : '';
  const rows = checks.map(({ name: check, error, tolerance, unit, passed }) => [
    `  ${passed ? 'ok' : 'FAILED'}`,
    check,
    `off by ${error.toPrecision(2)}, at most ${tolerance} (${unit})`,
  ]);
  return [
    `${name}: ${status}${where}${problem ? `, because ${problem}` : ''}`,
    ...(rows.length > 0 ? [formatTable(rows, 3)] : []),
    ...(speed ? [describeSpeed(name, speed)] : []),
    ...advice.map((line) => `  ${line}`),
  ].join('\n');
}

function describe({ version, node, cores, memoryBytes, backends }: Diagnosis): string {
  const machine = `fareloop ${version} on Node ${node}, with ${cores} cores and ${(memoryBytes / 1e9).toFixed(0)} GB`;
  return [machine, ...backends.map(describeFinding)].join('\n\n');
}
