import { maskToBundle, range } from '../../market/bundle';
import { Program, type Terms } from '../../numerics/program';
import type { LinearSession, OpenSession } from '../../solve/highs';
import type { SimplexMethod } from '../../solve/highs-model';
import { completed, type Mix } from '../mix';
import { nonZero } from '../restricted';
import type { AdversarySide, BuyersSide } from './certify';
import { type MarketGame, roomOf, wholeBundleValue } from './types';

/** An equilibrium of the restricted game, in the market's own units. */
export interface Position extends BuyersSide, AdversarySide {
  /** The most that any T of the restricted game takes away beyond its price. */
  slack: number;
  /** By type: the multiplier of its total probability, for each unit of its mass. */
  typeDuals: number[];
}

/** A bundle S of one type. `idle` counts the solves since it was last played. */
export interface Column {
  type: number;
  mask: number;
  idle: number;
}

/** A set T, or the limit on one type's total probability. */
type Row = { gone: number; idle: number } | { type: number };

/** Below this, a variable or a dual is the solver's rounding error. */
const NOISE = 1e-14;

/**
 * The LP of appendix A on some of the bundles, with x = λ times the type's mass:
 *
 *   maximise  Σ x_tS·v_t(S) − slack − q·Σ p_j   with   Σ x_tS·(v_t(S) − v_t(S∖T)) ≤ p(T) + slack,
 *
 * each item's x at most q in all, and each type's at most its mass. The duals of the rows for T are μ.
 * Variables: p by item, slack, then the columns. Rows: the items, then sets T and types as they come.
 */
export class RestrictedMarket {
  /** The unit of value in the LP. With no adversary the buyers earn at least this, and at most m times as much. */
  readonly scale: number;
  /** By type, the unit of its x. It keeps every coefficient at most 1, however rare and valuable the type. */
  readonly units: number[];
  columns: Column[] = [];
  private rows: Row[] = [];
  private readonly items: number[];
  private readonly session: LinearSession;

  constructor(
    private readonly game: MarketGame,
    open: OpenSession,
  ) {
    const { types, itemCount, q } = game;
    this.scale = wholeBundleValue(types, q) || 1;
    this.units = types.map(({ top }) => Math.min(q, this.scale / top));
    this.items = range(itemCount);
    const program = new Program();
    this.items.forEach(() => program.variable({ objective: -q }));
    program.variable({ objective: -1 });
    this.items.forEach(() => program.atMost([], 1));
    this.session = open(program);
    // For XOS buyers the adversary needs no other set.
    this.addSet(2 ** itemCount - 1);
  }

  get sets(): number[] {
    return this.rows.flatMap(row => ('gone' in row ? row.gone : []));
  }

  addSet(gone: number): void {
    const { items } = this;
    const paid: Terms = [...maskToBundle(gone, items), items.length].map(variable => [variable, -1]);
    const losses: Terms = this.columns.map((column, at) => [items.length + 1 + at, this.loss(column, gone)]);
    this.session.program.atMost(nonZero([...paid, ...losses]), 0);
    this.rows.push({ gone, idle: 0 });
  }

  /** A type gets its row with its first bundle. Most of a long list of types never get one. */
  addBundles(added: Omit<Column, 'idle'>[]): void {
    const { game, items, units, rows, session } = this;
    const rowOfType = new Map(rows.flatMap((row, at) => ('type' in row ? [[row.type, items.length + at]] : [])));
    const sets = rows.flatMap((row, at) => ('gone' in row ? { row: items.length + at, gone: row.gone } : []));
    for (const { type, mask } of added) {
      const column = { type, mask, idle: 0 };
      const { table, mass } = game.types[type];
      const terms: Terms = maskToBundle(mask, items).map(item => [item, units[type] / game.q]);
      for (const { row, gone } of sets) terms.push([row, this.loss(column, gone)]);
      // With more mass than room, the items' limits bind first.
      if (roomOf(game.types[type], game) === mass) {
        if (!rowOfType.has(type)) {
          rowOfType.set(type, session.program.atMost([], mass / units[type]));
          rows.push({ type });
        }
        terms.push([rowOfType.get(type)!, 1]);
      }
      session.addColumn({ objective: (table[mask] * units[type]) / this.scale }, nonZero(terms));
      this.columns.push(column);
    }
  }

  solve(method: SimplexMethod, deadline: number): Position {
    const { game, items, scale, units } = this;
    const { values, duals } = this.session.solve({ method, deadline });
    const clean = (number: number): number => (number > NOISE ? number : 0);
    const lotteries = game.types.map((): Mix => new Map());
    this.columns.forEach((column, at) => {
      const { type, mask } = column;
      const probability = (values[items.length + 1 + at] * units[type]) / game.types[type].mass;
      // A rare type's whole mass may be less than the noise.
      const isPlayed = probability > NOISE || values[items.length + 1 + at] > NOISE;
      column.idle = isPlayed ? 0 : column.idle + 1;
      if (isPlayed) lotteries[type].set(mask, probability);
    });
    const mu: Mix = new Map();
    const typeDuals = game.types.map(() => 0);
    this.rows.forEach((row, at) => {
      const dual = clean(duals[items.length + at]);
      if ('type' in row) typeDuals[row.type] = (dual * scale) / units[row.type];
      else if ((row.idle = dual > 0 ? 0 : row.idle + 1) === 0) mu.set(row.gone, dual);
    });
    return {
      lotteries,
      prices: items.map(item => clean(values[item]) * scale),
      slack: values[items.length] * scale,
      mu: completed(mu),
      itemDuals: items.map(item => (clean(duals[item]) * scale) / game.q),
      typeDuals,
    };
  }

  dropBundles(isSpare: (column: Column) => boolean): void {
    const spare = this.columns.map(isSpare);
    this.session.remove(new Set(), indicesOf(spare, this.items.length + 1));
    this.columns = this.columns.filter((_, at) => !spare[at]);
  }

  dropSets(isSpare: (gone: number, idle: number) => boolean): void {
    const spare = this.rows.map(row => 'gone' in row && isSpare(row.gone, row.idle));
    this.session.remove(indicesOf(spare, this.items.length), new Set());
    this.rows = this.rows.filter((_, at) => !spare[at]);
  }

  dispose(): void {
    this.session.dispose();
  }

  private loss({ type, mask }: Column, gone: number): number {
    const { table } = this.game.types[type];
    return ((table[mask] - table[mask & ~gone]) * this.units[type]) / this.scale;
  }
}

function indicesOf(flags: boolean[], first: number): Set<number> {
  return new Set(flags.flatMap((flag, at) => (flag ? first + at : [])));
}
