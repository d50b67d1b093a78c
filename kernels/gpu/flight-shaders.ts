import type { Device } from './device.js';
import type { DeviceArray } from './memory.js';
import { BID_PRICES } from './shaders/bid-prices.js';
import { CABIN } from './shaders/cabin.js';
import { EXPECTED_REVENUE } from './shaders/expected-revenue.js';
import { SELL } from './shaders/sell.js';

const STAGES = ['solveBidPrices', 'expectRevenue', 'sell'] as const;
export type Stage = (typeof STAGES)[number];

/** The bindings of shaders/cabin.ts, in order. */
const INPUTS = ['market', 'flights', 'offers', 'customers'] as const;
const OUTPUTS = ['bidPrices', 'scratch', 'sales'] as const;
export type FlightArrays = Record<(typeof INPUTS | typeof OUTPUTS)[number], DeviceArray>;

/** The compiled shaders, for flights of any market. */
export class FlightShaders {
  private readonly threads: number;
  private readonly layout: GPUBindGroupLayout;
  private readonly pipelines: GPUComputePipeline[];

  constructor(private readonly device: Device) {
    const { gpu } = device;
    // A software device runs four threads at a time, and pays dearly for a barrier among more.
    this.threads = device.software ? 4 : 64;
    this.layout = gpu.createBindGroupLayout({
      entries: [...INPUTS, ...OUTPUTS].map((_, binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type: binding < INPUTS.length ? 'read-only-storage' : 'storage' },
      })),
    });
    const layout = gpu.createPipelineLayout({ bindGroupLayouts: [this.layout] });
    const module = gpu.createShaderModule({ code: CABIN + BID_PRICES + EXPECTED_REVENUE + SELL });
    this.pipelines = STAGES.map((entryPoint) =>
      gpu.createComputePipeline({
        layout,
        compute: { module, entryPoint, constants: { THREADS: this.threads } },
      }),
    );
  }

  /** One launch, whatever the number of flights, in a submission of its own. */
  run(stage: Stage, arrays: FlightArrays, flights: number): void {
    const bindings = this.device.gpu.createBindGroup({
      layout: this.layout,
      entries: [...INPUTS, ...OUTPUTS].map((name, binding) => ({
        binding,
        resource: { buffer: arrays[name].buffer },
      })),
    });
    this.device.submit((encoder) => {
      const pass = encoder.beginComputePass();
      pass.setBindGroup(0, bindings);
      pass.setPipeline(this.pipelines[STAGES.indexOf(stage)]);
      pass.dispatchWorkgroups(stage === 'sell' ? Math.ceil(flights / this.threads) : flights);
      pass.end();
    });
  }
}
