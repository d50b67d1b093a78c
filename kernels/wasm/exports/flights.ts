/** The functions of assembly/exports/flights.ts. */
export interface FlightKernels {
  solveBidPrices(cabin: number): void;
  expectedRevenue(cabin: number): number;
  solveOverbooked(cabin: number, limit: number): number;
  expectedOverbookedRevenue(cabin: number, limit: number): number;
}
