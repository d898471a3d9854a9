// Where every buyer's value is a sum over blocks of items, each block is a market of its own.

import { getOrCompute, memoise } from '../numerics/memo';
import { connectedGroups, unionOf } from './bundle';
import { cohortsOf } from './cohorts';
import { type Bundle, childrenOf, type Construct, type Expression, folder } from './expression';
import type { Mixture, Node, Where } from './expression';
import type { Market } from './market';
import { KINDS, splitOperands } from './valuations';

/** The finest blocks that the written valuations show. An item that none of them names is in no block. */
export function itemBlocks(market: Market): Bundle[] {
  const linked: Bundle[] = [];
  const itemsOf = folder<Bundle>(
    () => [],
    (node, parts) => {
      if (node.kind !== 'valuation') return unionOf(parts);
      const items = unionOf([...node.bundles, ...parts]);
      const { isSeparable, layout } = KINDS[node.form];
      const together = !isSeparable ? [items] : layout === 'weights' ? items.map(item => [item]) : node.bundles;
      for (const bundle of together) linked.push(bundle);
      return items;
    },
  );
  for (const { buyer } of cohortsOf(market)) itemsOf(buyer.valuation);
  return connectedGroups(linked)
    .map(group => unionOf(group.map(at => linked[at])))
    .sort((a, b) => a[0] - b[0]);
}

/** By block, the part of a valuation that lies there. Blocks that it does not value are absent. */
type Parts = Map<number, Expression>;

const NOTHING: Construct = {
  kind: 'valuation',
  form: 'additive',
  bundles: [[]],
  operands: [],
  at: { start: 0, end: 0 },
};

const variablesOf = memoise((node: Node): Bundle =>
  node.kind === 'variable'
    ? [node.id]
    : unionOf(childrenOf(node).map(child => (typeof child === 'number' ? [] : variablesOf(child)))),
);

/** Sorts the members of a list by block, and builds each block's part from those that it gets. */
function gather<Member>(members: [block: number, Member][], build: (own: Member[]) => Expression): Parts {
  const byBlock = new Map<number, Member[]>();
  for (const [block, member] of members) getOrCompute(byBlock, block, () => []).push(member);
  return new Map([...byBlock].map(([block, own]) => [block, build(own)]));
}

class Splitter {
  private readonly blockOf: number[] = [];
  /** An item's number within its block. */
  private readonly placeOf: number[] = [];
  private readonly variables = new Map<number, Parts>();
  private readonly known = new Map<Node, Parts>();

  constructor(blocks: Bundle[]) {
    blocks.forEach((items, block) =>
      items.forEach((item, place) => ([this.blockOf[item], this.placeOf[item]] = [block, place])),
    );
  }

  split(node: Expression): Parts {
    if (typeof node === 'number') return new Map();
    if (node.kind === 'variable') return new Map([...this.variables.get(node.id)!.keys()].map(block => [block, node]));
    return getOrCompute(this.known, node, () => {
      if (node.kind === 'mixture') return this.ofMixture(node);
      if (node.kind === 'where') return this.ofWhere(node);
      return node.kind === 'valuation' ? this.ofConstruct(node) : new Map();
    });
  }

  private ofMixture(node: Mixture): Parts {
    const members = node.options.flatMap((option, at) =>
      [...this.split(option)].map(([block, part]): [number, [Expression, number]] => [block, [part, at]]),
    );
    return gather(members, own => {
      const present = new Set(own.map(([, at]) => at));
      const rest = node.probabilities.reduce((total, chance, at) => (present.has(at) ? total : total + chance), 0);
      return {
        ...node,
        options: [...own.map(([part]) => part), ...(rest > 0 ? [NOTHING] : [])],
        probabilities: [...own.map(([, at]) => node.probabilities[at]), ...(rest > 0 ? [rest] : [])],
      };
    });
  }

  /** A draw that a block does not use would only multiply its types. */
  private ofWhere(node: Where): Parts {
    for (const { id, draw } of node.bindings) this.variables.set(id, this.split(draw));
    const within = (block: number, body: Expression): Expression => {
      const bindings: Where['bindings'] = [];
      const used = new Set(variablesOf(body as Node));
      for (const { id, draw } of node.bindings.toReversed()) {
        if (!used.has(id)) continue;
        const own = this.variables.get(id)?.get(block) ?? draw;
        bindings.unshift({ id, draw: own });
        if (typeof own !== 'number') for (const other of variablesOf(own)) used.add(other);
      }
      return bindings.length > 0 ? { ...node, bindings, body } : body;
    };
    return new Map([...this.split(node.body)].map(([block, body]) => [block, within(block, body)]));
  }

  private ofConstruct(node: Construct): Parts {
    const { isSeparable, layout } = KINDS[node.form];
    const { parameters, entries } = splitOperands(node.form, node.operands);
    const renumbered = (bundle: Bundle): Bundle => bundle.map(item => this.placeOf[item]);
    if (layout === 'parts') {
      const parts = entries.flatMap(entry => [...this.split(entry)]);
      return gather(parts, own => ({ ...node, operands: [...own, ...parameters] }));
    }
    if (!isSeparable) {
      const item = node.bundles.find(bundle => bundle.length > 0)?.[0];
      return new Map(
        item === undefined ? [] : [[this.blockOf[item], { ...node, bundles: node.bundles.map(renumbered) }]],
      );
    }
    const rows = layout === 'weights' ? node.bundles.flat().map(item => [item]) : node.bundles;
    const members = rows.flatMap((row, at): [number, number][] => (row.length > 0 ? [[this.blockOf[row[0]], at]] : []));
    return gather(members, own => {
      const bundles = own.map(at => renumbered(rows[at]));
      const operands = [...parameters, ...own.map(at => entries[at])];
      return { ...node, bundles: layout === 'weights' ? [bundles.flat()] : bundles, operands };
    });
  }
}

/** For each block, each cohort's valuation of it, with the items numbered within the block. */
export function valuationsByBlock(market: Market, blocks: Bundle[]): Expression[][] {
  const splitter = new Splitter(blocks);
  const byCohort = cohortsOf(market).map(({ buyer }) => splitter.split(buyer.valuation));
  return blocks.map((_, block) => byCohort.map(parts => parts.get(block) ?? NOTHING));
}
