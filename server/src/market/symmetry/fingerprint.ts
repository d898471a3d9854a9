import { getOrCompute, memoise } from '../../numerics/memo';
import { mix } from '../../numerics/random';
import { lowestBit } from '../bundle';
import { type Bundle, childrenOf, type Construct, type Expression, type Node } from '../expression';
import { expressionKey } from '../meaning';
import type { Type } from '../outcomes';
import { KINDS, splitOperands } from '../valuations';
import { menuOf } from '../valuations/menu';

/*
 * Hashes of a distribution in which items are known only by a colour, and the order of rows, clauses, parts
 * and options is ignored. If two colourings that tell all items apart hash alike, one is a symmetry of the other.
 */

const word = new Float64Array(1);
const halves = new Int32Array(word.buffer);

/** Ignores the last bits, which differ between ways of writing one number. */
export function hashNumber(value: number): number {
  word[0] = value * (1 + 2 ** -43);
  return mix(halves[1], halves[0] >>> 10);
}

const hashText = (text: string): number => [...text].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 0);
const sumOf = (hashes: number[]): number => hashes.reduce((total, hash) => (total + mix(1, hash)) | 0, 0);

const mentionsItems = memoise(
  (node: Node): boolean =>
    node.kind === 'valuation' || childrenOf(node).some(child => typeof child !== 'number' && mentionsItems(child)),
);
const nodeHash = memoise((node: Node) => hashText(expressionKey(node)));

export function hashPlain(expression: Expression): number {
  return typeof expression === 'number' ? hashNumber(expression) : nodeHash(expression);
}

type ClauseVisitor = (bundle: Bundle, weights: Expression[], row: number) => void;

/** Calls `visit` with each bundle and, where items have weights of their own, those weights. */
export function forEachClause(node: Construct, visit: ClauseVisitor): Expression[] {
  const { bundles, operands } = node;
  const weighted = KINDS[node.form].layout === 'weights';
  const leading = weighted ? KINDS[node.form].parameters.length : operands.length;
  let offset = leading;
  bundles.forEach((bundle, row) =>
    visit(bundle, weighted ? operands.slice(offset, (offset += bundle.length)) : [], row),
  );
  return operands.slice(0, leading);
}

/** By how the distribution is written: works at any size. */
export function writtenFingerprint(expression: Expression, colours: Int32Array): number {
  const known = new Map<Node, number>();
  const hash = (part: Expression): number => {
    if (typeof part === 'number' || !mentionsItems(part)) return hashPlain(part);
    return getOrCompute(known, part, () => {
      if (part.kind === 'valuation') return hashConstruct(part);
      if (part.kind === 'mixture')
        return sumOf(part.options.map((option, at) => mix(hashNumber(part.probabilities[at]), hash(option))));
      const ids = part.kind === 'where' ? part.bindings.map(binding => binding.id) : [];
      return [...ids, ...childrenOf(part).map(hash)].reduce(mix, 2);
    });
  };
  const hashConstruct = (node: Construct): number => {
    const { layout } = KINDS[node.form];
    const byRow = layout === 'rows';
    const clauses: number[] = [];
    const others = forEachClause(node, (bundle, weights, row) => {
      const members = sumOf(bundle.map((item, at) => mix(colours[item], hashPlain(weights[at] ?? 0))));
      clauses.push(mix(members, byRow ? hash(node.operands[KINDS[node.form].parameters.length + row]) : 0));
    });
    const { parameters, entries } = splitOperands(node.form, others);
    const unordered = layout === 'parts' ? entries.map(hash) : clauses;
    const ordered = (layout === 'counts' ? others : parameters).map(hash);
    return mix(mix(hashText(node.form), sumOf(unordered)), ordered.reduce(mix, 3));
  };
  return hash(expression);
}

/** By the values themselves, however they were written. */
export function valueFingerprint(types: readonly Type[], colours: Int32Array): number {
  const chances = new Map<number, number>();
  for (const { valuation, probability } of types) {
    const { masks, values } = menuOf(valuation);
    let [hash, check] = [0, 0];
    for (let at = 0; at < masks.length; at++) {
      let members = 0;
      for (let rest = masks[at]; rest !== 0; rest &= rest - 1)
        members = (members + colours[valuation.items[lowestBit(rest)]]) | 0;
      const entry = mix(members, hashNumber(values[at]));
      hash = (hash + entry) | 0;
      check = (check + mix(entry, members)) | 0;
    }
    const key = hash * 2 ** 20 + (check & 0xfffff);
    chances.set(key, (chances.get(key) ?? 0) + probability);
  }
  return sumOf(
    [...chances].map(([key, probability]) =>
      mix(mix(key % 2 ** 20, Math.floor(key / 2 ** 20)), hashNumber(probability)),
    ),
  );
}
