import { createHash } from 'node:crypto';
import { getOrCompute, memoise } from '../numerics/memo';
import { childrenOf, type Expression, hasVariable, type Node } from './expression';
import type { Market } from './market';

/** A short text stands for itself, since starting a hash costs more than it saves. */
function digest(...parts: string[]): string {
  const length = parts.reduce((total, part) => total + part.length, 0);
  // Joining gives one flat string, which takes half the memory of a template's rope.
  if (length < 160) return ['(', parts.join(';'), ')'].join('');
  const hash = createHash('sha1');
  for (const part of parts) hash.update(part).update(';');
  return hash.digest('base64');
}

/** Every use of one range or data column shares its arrays. */
const arrayKey = memoise((numbers: Float64Array) => createHash('sha1').update(numbers).digest('base64'));

const shapeKey = memoise((bundles: readonly (readonly number[])[]) => digest(`${bundles.length}:${bundles.join('|')}`));

/** Everything about a node but its children and its place in the text. */
function ownParts(node: Node, rename = (id: number): number => id): string[] {
  switch (node.kind) {
    case 'listed':
      return [arrayKey(node.values), arrayKey(node.probabilities)];
    case 'mixture':
      return [node.probabilities.join()];
    case 'continuous':
      return [node.family];
    case 'operation':
      return [node.operator];
    case 'variable':
      return [String(rename(node.id))];
    case 'where':
      return [node.bindings.map(binding => rename(binding.id)).join()];
    case 'valuation':
      return [node.form, shapeKey(node.bundles)];
  }
}

const nodeKey = memoise((node: Node) =>
  digest(node.kind, ...ownParts(node), childrenOf(node).map(expressionKey).join()),
);

/** Equal for expressions that are written alike, wherever they stand. */
export function expressionKey(expression: Expression): string {
  return typeof expression === 'number' ? String(expression) : nodeKey(expression);
}

/** As `expressionKey`, but with the variables numbered in order of use, so that two copies of a `where` are equal. */
export function closedKey(expression: Expression): string {
  const [ids, keys] = [new Map<number, number>(), new Map<Node, string>()];
  const rename = (id: number): number => getOrCompute(ids, id, () => ids.size);
  const keyOf = (part: Expression): string =>
    typeof part === 'number' || !hasVariable(part)
      ? expressionKey(part)
      : getOrCompute(keys, part, () =>
          digest(part.kind, ...ownParts(part, rename), childrenOf(part).map(keyOf).join()),
        );
  return keyOf(expression);
}

/** Covers the items and buyers: all that computed prices depend on, besides the options. */
export const typeSpaceKey = memoise((market: Market): string =>
  digest(JSON.stringify([market.items, market.buyers.map(buyer => [buyer.name, expressionKey(buyer.valuation)])])),
);

/** Changes when a result could; comments and layout leave it alone. */
export function meaningKey(market: Market): string {
  const settings = Object.entries(market.settings)
    .filter(([, value]) => value !== undefined)
    .sort();
  return digest(typeSpaceKey(market), JSON.stringify([market.prices, settings]));
}
