// The records that the engine returns. The front ends know the computations by these alone.
export * from '../game/results';
export * from '../revenue/results';
export * from '../welfare/results';
export { reconciledFigures } from '../welfare/shares';
export * from '../sweep/ratios';
export * from '../sweep/results';
