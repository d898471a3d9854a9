import { createHash } from 'node:crypto';
import { memoise } from '../numerics/memo';
import { childrenOf, type Expression, hasVariable, type Node, type Where } from './expression';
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
function ownParts(node: Node): string[] {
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
      return [String(node.id)];
    case 'where':
      return [];
    case 'valuation':
      return [node.form, shapeKey(node.bundles)];
  }
}

function keyFrom(node: Node, keyOfChild: (child: Expression) => string): string {
  return digest(node.kind, ...ownParts(node), childrenOf(node).map(keyOfChild).join());
}

/** A variable is named by how many bindings ago it was bound (its de Bruijn index), so that ids make no difference. */
function whereKey(root: Where): string {
  const levels = new Map<number, number>();
  const closed = new Map<Node, string>();
  let [depth, outermost] = [0, Infinity];
  const keyOfChild = (child: Expression): string =>
    typeof child === 'number' || !hasVariable(child) ? expressionKey(child) : (closed.get(child) ?? keyOf(child));
  const keyOf = (node: Node): string => {
    if (node.kind === 'variable') {
      const level = levels.get(node.id) ?? -1;
      outermost = Math.min(outermost, level);
      return level < 0 ? expressionKey(node) : `^${depth - level}`;
    }
    const [start, around] = [depth, outermost];
    outermost = Infinity;
    if (node.kind === 'where') for (const { id } of node.bindings) levels.set(id, depth++);
    const key = keyFrom(node, keyOfChild);
    if (outermost >= start) closed.set(node, key);
    [depth, outermost] = [start, Math.min(around, outermost)];
    return key;
  };
  return keyOf(root);
}

const nodeKey = memoise((node: Node): string =>
  node.kind === 'where' ? whereKey(node) : keyFrom(node, expressionKey),
);

/** Equal for expressions that are written alike, wherever they stand. */
export function expressionKey(expression: Expression): string {
  return typeof expression === 'number' ? String(expression) : nodeKey(expression);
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
