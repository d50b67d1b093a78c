import type { Customers, Flight, Flights, FlightsSpec, Plan, Solution } from '../flights.js';
import { customerWords, readSales, salesLength, writeCustomers, writeOffers } from './flight-records.js';
import type { FlightArrays, FlightShaders, Stage } from './flight-shaders.js';
import { LAUNCH_WORK, launchesOf } from './flight-turns.js';
import { type Memory, reshape } from './memory.js';
import { FLIGHT_FIELDS, OFFER_FIELDS, SCRATCH_ROWS } from './shaders/cabin.js';

/** A batch of flights in lockstep. One that outgrows the device's buffers flies in several groups. */
export class GpuFlights implements Flights {
  private readonly tableLength: number;
  private readonly offersLength: number;
  private readonly mostFlights: number;
  private readonly mostCustomers: number;
  private readonly arrays: FlightArrays;
  private readonly host: Record<'market' | 'flights' | 'offers' | 'customers', Float32Array>;

  constructor(
    private readonly shaders: FlightShaders,
    private readonly memory: Memory,
    private readonly spec: FlightsSpec,
    bufferBytes: number,
    private readonly launchWork = LAUNCH_WORK,
  ) {
    const { capacity, fares, sliceEdges } = spec;
    const slices = sliceEdges.length - 1;
    this.tableLength = sliceEdges[0] * capacity;
    this.offersLength = slices * fares.length * OFFER_FIELDS;
    const largest = Math.max(this.tableLength, this.offersLength, SCRATCH_ROWS * capacity, salesLength(spec));
    const { maxComputeWorkgroupsPerDimension } = memory.device.gpu.limits;
    const count = Math.min(
      spec.count,
      Math.floor(bufferBytes / (4 * largest)),
      maxComputeWorkgroupsPerDimension,
    );
    this.mostFlights = Math.max(1, count);
    // A customer's place travels as a float, which counts to 2²⁴.
    this.mostCustomers = Math.min(2 ** 24, Math.floor(bufferBytes / (4 * customerWords(spec))));
    this.host = {
      market: Float32Array.of(0, 0, 0, capacity, slices, fares.length, ...sliceEdges),
      flights: new Float32Array(this.mostFlights * FLIGHT_FIELDS),
      offers: new Float32Array(this.mostFlights * this.offersLength),
      customers: new Float32Array(customerWords(spec)),
    };
    this.arrays = {
      market: memory.allocate(this.host.market.length),
      flights: memory.allocate(this.host.flights.length),
      offers: memory.allocate(this.host.offers.length),
      customers: memory.allocate(this.host.customers.length),
      bidPrices: memory.allocate(this.tableLength, this.mostFlights),
      scratch: memory.allocate(capacity, SCRATCH_ROWS, this.mostFlights),
      sales: memory.allocate(salesLength(spec), this.mostFlights),
    };
  }

  async fly(flights: readonly Flight[]): Promise<void> {
    const length = salesLength(this.spec);
    for (let done = 0; done < flights.length;) {
      const { group, places, customers } = this.nextGroup(flights, done);
      this.uploadCustomers(places, customers);
      this.uploadPlans(group, places);
      this.run(['solveBidPrices', 'expectRevenue', 'sell'], group.length);
      const records = await this.memory.read(reshape(this.arrays.sales, length, group.length));
      group.forEach((flight, at) => readSales(this.spec, records.subarray(at * length), flight));
      done += group.length;
    }
  }

  async solve(plan: Plan, wanted?: { daily?: boolean }): Promise<Solution> {
    const { capacity, sliceEdges } = this.spec;
    this.uploadPlans([{ plan, trueOffers: null }]);
    this.run(['solveBidPrices'], 1);
    const table = await this.memory.read(reshape(this.arrays.bidPrices, this.tableLength));
    const bidPrices = new Float64Array((sliceEdges.length - 1) * capacity);
    const daily = wanted?.daily ? new Float64Array(this.tableLength) : undefined;
    for (let slice = 0; slice < sliceEdges.length - 1; slice++) {
      const ofDay = (day: number): Float32Array =>
        table.subarray((plan.bidPrices ? slice : day) * capacity).subarray(0, capacity);
      bidPrices.set(ofDay(sliceEdges[slice] - 1), slice * capacity);
      for (let day = sliceEdges[slice + 1]; daily && day < sliceEdges[slice]; day++)
        daily.set(ofDay(day), day * capacity);
    }
    return {
      expectedRevenue: bidPrices.subarray(0, capacity).reduce((sum, price) => sum + price),
      bidPrices,
      ...(daily && { daily }),
    };
  }

  private run(stages: readonly Stage[], flights: number): void {
    const { arrays } = this;
    for (const stage of stages) {
      for (const turns of launchesOf(stage, this.spec, this.host.offers, flights, this.launchWork)) {
        this.memory.write(arrays.market, turns, 1);
        this.shaders.run(stage, arrays, flights);
      }
    }
  }

  /** As many flights from `first` on as fit, and the place of their customers, which flights may share. */
  private nextGroup(flights: readonly Flight[], first: number) {
    const group: Flight[] = [];
    const places = new Map<Customers, number>();
    let customers = 0;
    for (const flight of flights.slice(first, first + this.mostFlights)) {
      if (!places.has(flight.customers)) {
        if (group.length > 0 && customers + flight.customers.count > this.mostCustomers) break;
        places.set(flight.customers, customers);
        customers += flight.customers.count;
      }
      group.push(flight);
    }
    return { group, places, customers };
  }

  private uploadCustomers(places: ReadonlyMap<Customers, number>, count: number): void {
    const { host, arrays, memory, spec } = this;
    const words = customerWords(spec);
    if (count * words > host.customers.length) {
      host.customers = new Float32Array(Math.max(count, Math.min(2 * count, this.mostCustomers)) * words);
      memory.free(arrays.customers);
      arrays.customers = memory.allocate(host.customers.length);
    }
    for (const [customers, place] of places)
      writeCustomers(spec, customers, host.customers.subarray(place * words));
    memory.write(arrays.customers, host.customers.subarray(0, count * words));
  }

  private uploadPlans(
    group: readonly (Pick<Flight, 'plan' | 'trueOffers'> & Partial<Flight>)[],
    places?: ReadonlyMap<Customers, number>,
  ): void {
    const { host, arrays, memory, spec, offersLength } = this;
    group.forEach(({ plan, trueOffers, customers }, at) => {
      const record = at * FLIGHT_FIELDS;
      host.flights[record] = Number(plan.bidPrices !== null);
      host.flights[record + 1] = Number(trueOffers !== null);
      host.flights[record + 2] = (customers && places?.get(customers)) ?? 0;
      host.flights[record + 3] = customers?.count ?? 0;
      writeOffers(spec, plan, trueOffers, host.offers.subarray(at * offersLength));
      if (plan.bidPrices)
        memory.write(arrays.bidPrices, Float32Array.from(plan.bidPrices), at * this.tableLength);
    });
    host.market[0] = group.length;
    memory.write(arrays.market, host.market);
    memory.write(arrays.flights, host.flights.subarray(0, group.length * FLIGHT_FIELDS));
    memory.write(arrays.offers, host.offers.subarray(0, group.length * offersLength));
  }
}
