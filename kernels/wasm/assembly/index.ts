export * from './exports/beliefs';
export * from './exports/flights';
export * from './exports/particles';
export * from './exports/legs';
