/** Everything that fareloop refuses for its size. docs/limits.md shows this table. */
export const LIMITS = {
  classes: 64,
  slices: 400,
  seats: 5000,
  days: 1500,
  /** All that `slices` and `classes` give. */
  parameters: 26_003,
  /** Where the covariance is dense. */
  denseParameters: 4000,
  /** Expected customers per departure at the lowest fare. */
  customers: 100_000,
  particles: 10_000_000,
  /** One WebAssembly memory holds 4 GiB. */
  simulationBytes: 4e9,
  /** What `estimate --smooth` keeps of one market's departures. */
  smoothedBytes: 1e9,
  departures: 100_000,
  /** Named events of a market's calendar. */
  events: 1000,
  simulations: 100_000,
  /** Markets in one estimator's pool, in a study. */
  pooledMarkets: 100,
  /** Of a network. */
  legs: 2000,
  networkMarkets: 10_000,
  legsOfTrip: 16,
  /** Of a competition, whose legs and paths over all airlines count as a network's legs and markets. */
  airlines: 8,
  segments: 16,
  restrictions: 16,
  pathsOfMarket: 50,
  /** The slices times the fares of all its paths. */
  competitionCells: 4_000_000,
  warmUp: 1000,
  /** A network's seats times the days of its horizon: each is one bid price. */
  bidPrices: 100_000_000,
  /** Times that a network's control is solved again during sales. */
  resolves: 50,
  /** Simulated departures of one control. */
  runs: 1_000_000,
  nameLength: 200,
  /** A market or a study. */
  documentBytes: 8 << 20,
  /** YAML parses a hundred times slower than JSON, and may take 400 times its length in memory. */
  yamlCharacters: 1 << 19,
  uploadedYamlBytes: 64 << 10,
  /** Markets, estimators or swept values in a study. */
  studyEntries: 100,
  /** Of estimators and swept values, when two runs are compared. */
  comparedPairs: 2000,
  /** A run's manifest or summary, or one of its stored simulations. */
  runDocumentCharacters: 1 << 28,
  /** Of an own demand model's rule of choice. */
  tastes: 20,
  /** That an own estimator reports. */
  ownMeasures: 20,
  /** In a study's list of sweeps. */
  sweptSettings: 4,
  /** Combinations of their values. */
  sweptPoints: 400,
  documentValues: 100_000,
  nesting: 32,
  /** A history or a list of bookings. A history's departures times its cells count as rows too. */
  tableRows: 48_000_000,
  tableBytes: 2 ** 33,
  rowLength: 1 << 20,
  /** An .xlsx file, packed or unpacked. */
  workbookBytes: 256 << 20,
  stateBytes: 2 ** 32,
} as const;

/** What a server takes over HTTP. Seconds are planned time on one core. docs/api.md shows this table. */
export const SERVER_LIMITS = {
  node: {
    studyBytes: 1 << 20,
    /** A history with its market, or a published run. */
    uploadBytes: 64 << 20,
    /** Of all markets that a study spells out, since checking them takes time. */
    marketParameters: 10_000,
    simulations: 10_000,
    runSeconds: 30 * 86_400,
    simulationSeconds: 86_400,
    simulationBytes: LIMITS.simulationBytes,
    estimateSeconds: 30,
    estimateBytes: 1e9,
    queuedRuns: 50,
  },
  /** A Worker has 128 MB and 300 s. The rest is for the code, the rows and a slower core. */
  cloudflare: {
    studyBytes: 1 << 20,
    uploadBytes: 8 << 20,
    marketParameters: 10_000,
    simulations: 1000,
    runSeconds: 6 * 3600,
    simulationSeconds: 75,
    simulationBytes: 48e6,
    estimateSeconds: 30,
    estimateBytes: 48e6,
    queuedRuns: 20,
  },
};

/** What a server takes for the machines that `fareloop attach` lends it. Each may offer less memory. */
export const MACHINE_LIMITS = {
  runSeconds: 365 * 86_400,
  simulationSeconds: 30 * 86_400,
  simulationBytes: LIMITS.simulationBytes,
  /** For so long after its last report, studies are admitted for a machine. */
  rememberedSeconds: 3600,
};
