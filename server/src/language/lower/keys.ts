import { quoteName, type Indexed, type Key, type List, type Name, type Range } from '../../../../grammar/src';
import type { Bundle, Span } from '../../market/expression';
import { getOrCompute } from '../../numerics/memo';
import type { Fix } from '../problem';
import { type Ends, lowerEnds } from './clauses';
import type { Context } from './context';
import { insertBefore } from './edits';
import { lowerEntries } from './entries';
import { lowerInteger } from './expect';
import { mention, unknownName, usedTooEarly } from './names';
import type { DeclaredSymbol } from './symbols';
import { allDefined } from './value';

export function lowerRange(range: Range, context: Context): Ends | undefined {
  const ends = lowerEnds(range, context);
  if (!ends || ends.from <= ends.to) return ends;
  return context.error('bad-parameter', range, `the range ${ends.from}..${ends.to} is empty: it must run upwards`);
}

function declareItem(key: Name | Indexed, context: Context): () => Fix[] {
  const { statement, text, symbols, family } = context;
  const name = key.kind === 'name' ? key : key.name;
  return () => {
    let declaration = quoteName(name.text);
    if (key.kind === 'indexed') {
      const { index } = key;
      // Inside a family a range may use an index, which the declaration would not know.
      const isPlain = index.kind === 'range' ? !family : index.kind === 'number' && /^\d+$/.test(index.digits);
      if (!isPlain) return [];
      const start = index.kind === 'number' ? `${Math.min(1, Number(index.digits))}..` : '';
      declaration += `[${start}${text.slice(index.start, index.end)}]`;
    }
    const title = `Declare the item ${mention(name.text)}`;
    const last = symbols.findLast(
      ({ kind, extent }) => (kind === 'item' || kind === 'group') && extent.end < statement.start,
    );
    if (!last || key.kind === 'indexed') return [insertBefore(statement, title, `items ${declaration}`, text)];
    return [{ title, edits: [{ at: { start: last.extent.end, end: last.extent.end }, text: `, ${declaration}` }] }];
  };
}

function unknownItem(key: Name | Indexed, context: Context): undefined {
  const name = key.kind === 'name' ? key : key.name;
  if (context.muted || context.doubtful.declared.has(name.text)) return undefined;
  if (context.withoutItems) return void (key.kind === 'name' && context.withoutItems.add(name.text));
  const declaration = context.later.items.get(name.text);
  if (declaration) return usedTooEarly(name, declaration, context);
  const fitting = [...context.itemNames.values()].filter(symbol => key.kind === 'name' || symbol.kind === 'group');
  const candidates = fitting.map(symbol => symbol.name);
  unknownName(name, 'item', candidates, context, declareItem(key, context));
  return undefined;
}

function lowerIndexed(key: Indexed, group: DeclaredSymbol | undefined, context: Context): Bundle | undefined {
  const { index, name } = key;
  let from: number | undefined;
  let to: number | undefined;
  if (index.kind === 'range') ({ from, to } = lowerRange(index, context) ?? {});
  else from = to = lowerInteger(index, 'an index', context);
  if (!group) {
    // A lone item may have been declared under the quoted name "band[2]".
    const mayBeLone = (item: string): boolean => item.startsWith(`${name.text}[`);
    if (from === undefined && context.items.some(mayBeLone)) return undefined;
    const lone = from === to ? context.itemNames.get(`${name.text}[${from}]`) : undefined;
    return lone?.items ?? unknownItem(key, context);
  }
  const { items, first } = group;
  if (!items || from === undefined || to === undefined) return undefined;
  if (first === undefined) return context.error('unknown-name', key, `${mention(name.text)} is one item, not a group`);
  const last = first + items.length - 1;
  if (from < first || to > last) {
    const message = `there is no item ${name.text}[${from < first ? from : to}]: the group runs from ${first} to ${last}`;
    return context.error('unknown-name', key, message, { related: [{ at: group.extent, message: 'declared here' }] });
  }
  const selection = items.slice(from - first, to - first + 1);
  if (index.kind !== 'number') {
    context.reserve(selection.length, key);
    const covered = getOrCompute(context.selections, key, () => (context.family ? new Set() : selection));
    if (covered instanceof Set && !context.muted) for (const item of selection) covered.add(item);
  }
  return selection;
}

/** The items that a key covers. They are always a run of consecutive indices. */
export function lowerKey(key: Key, context: Context): Bundle | undefined {
  if (key.kind === 'star') return context.everyItem;
  const name = key.kind === 'name' ? key : key.name;
  const symbol = context.itemNames.get(name.text);
  context.refer(symbol, name);
  if (key.kind === 'indexed') return lowerIndexed(key, symbol, context);
  if (symbol) return symbol.items;
  const member = context.members.get(name.text);
  context.refer(member?.group, name);
  return member ? [member.item] : unknownItem(key, context);
}

function repeatedItem(places: Span[], parts: Bundle[], item: number, context: Context): undefined {
  const [first, second] = places.filter((_, index) => parts[index].includes(item));
  return context.duplicate(second, first, `${mention(context.everyName[item])} is in this bundle twice`);
}

export function lowerBundle(list: List<Key>, context: Context): Bundle | undefined {
  const places: Span[] = [];
  const lowerListed = (key: Key): Bundle | undefined => {
    if (!context.family?.resolving) places.push(context.family ? context.place(key) : key);
    return lowerKey(key, context);
  };
  const parts = lowerEntries(list, lowerListed, context, context.everyItem.length);
  if (!parts || !allDefined(parts) || context.family?.resolving) return undefined;
  const size = parts.reduce((total, part) => total + part.length, 0);
  context.reserve(size, list);
  if (parts.length === 1) return parts[0];
  const bundle = new Array<number>(size);
  let [filled, ascending] = [0, true];
  for (const part of parts) {
    ascending &&= filled === 0 || part[0] > bundle[filled - 1];
    for (const item of part) bundle[filled++] = item;
  }
  if (ascending) return bundle;
  const repeat = bundle.sort((a, b) => a - b).find((item, index) => item === bundle[index - 1]);
  return repeat === undefined ? bundle : repeatedItem(places, parts, repeat, context);
}
