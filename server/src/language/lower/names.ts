import { BUILTINS, clipped, firstBrackets, nearestName, quoteName, spanOf } from '../../../../grammar/src';
import type { Name, UnknownCall } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Fix } from '../problem';
import type { Context } from './context';
import { changeTo, insertBefore } from './edits';
import type { DeclaredSymbol } from './symbols';
import type { Value } from './value';
import { wantsValuation } from './wanted';

export function mention(name: string): string {
  return `'${clipped(name)}'`;
}

/** Reports a name that is not declared, with its likeliest correction. Returns that correction. */
export function unknownName(
  name: Name,
  what: string,
  candidates: Iterable<string>,
  context: Context,
  otherFixes: () => Fix[] = () => [],
): string | undefined {
  const nearest = nearestName(name.text, candidates);
  const hint = nearest === undefined ? '' : `: did you mean ${mention(nearest)}?`;
  const message = `unknown ${what} ${mention(name.text)}${hint}`;
  const fixes = (uses: Span[]): Fix[] => {
    if (nearest === undefined) return otherFixes();
    const changes = uses.map(use => changeTo(use, quoteName(nearest)));
    return [{ ...changes[0], edits: changes.flatMap(change => change.edits) }, ...otherFixes()];
  };
  // The slip may be in the declaration, and then every use is unknown.
  context.errorOnce(`${what} ${name.text} ${hint}`, 'unknown-name', name, message, fixes);
  return nearest;
}

export function usedTooEarly(name: Name, declaration: Name, context: Context): undefined {
  const inItself = declaration.start >= context.statement.start && declaration.start < context.statement.end;
  const message = `${mention(name.text)} is used ${inItself ? 'in its own definition' : 'before it is declared'}`;
  if (context.early.has(declaration)) return undefined;
  if (!context.muted) context.early.add(declaration);
  return context.error('unknown-name', name, message, {
    related: [{ at: spanOf(declaration), message: 'declared here' }],
  });
}

export function lookUp(name: string, context: Context): DeclaredSymbol | undefined {
  for (let level = context.variables.length - 1; level >= 0; level--) {
    const variable = context.variables[level].get(name);
    if (!variable) continue;
    context.family?.noteUseOf(level);
    return variable;
  }
  return context.lets.get(name);
}

function* namesInScope(context: Context): Generator<string> {
  for (const scope of context.variables) yield* scope.keys();
  yield* context.lets.keys();
}

export function lowerName(name: Name, context: Context): Value | undefined {
  const symbol = lookUp(name.text, context);
  if (symbol) {
    context.refer(symbol, name);
    return symbol.value;
  }
  if (context.muted || context.doubtful.declared.has(name.text)) return undefined;
  const declaration = context.later.lets.get(name.text);
  if (declaration) {
    context.doubtful.used.add(name.text);
    return usedTooEarly(name, declaration, context);
  }
  const usage = BUILTINS.get(name.text)?.usage;
  if (context.itemNames.has(name.text) || usage) {
    const cause = usage
      ? `needs its brackets, as in ${usage}`
      : 'is an item, and only a let name, a variable or an index can stand here';
    return context.error('unknown-name', name, `${mention(name.text)} ${cause}`);
  }
  const { statement, text } = context;
  const declare = (): Fix[] => {
    const value = wantsValuation(statement, name, context) ? 'additive { *: 1 }' : '1';
    const title = `Declare ${mention(name.text)} with let`;
    return [insertBefore(statement, title, `let ${quoteName(name.text)} = ${value}`, text)];
  };
  const nearest = unknownName(name, 'name', namesInScope(context), context, declare);
  const meant = nearest === undefined ? undefined : lookUp(nearest, context);
  if (meant) meant.meant = true;
  return undefined;
}

export function lowerUnknownCall({ name, mentions, end }: UnknownCall, context: Context): undefined {
  for (const inner of mentions) {
    const symbol = lookUp(inner, context);
    if (symbol) symbol.meant = true;
  }
  const symbol = lookUp(name.text, context);
  context.refer(symbol, name);
  if (symbol) return context.error('type', name, `${mention(name.text)} takes no brackets: to multiply, write '*'`);
  if (context.itemNames.has(name.text)) {
    const message = `${mention(name.text)} is an item, but a number or a valuation belongs here`;
    return context.error('unknown-name', name, message);
  }
  // A name that takes other brackets would leave the statement broken.
  const bracket = /[([{]/.exec(context.text.slice(name.end, end))?.[0] ?? '';
  const nearest = nearestName(name.text, BUILTINS.keys()) ?? '';
  const shape = BUILTINS.get(nearest);
  const fitting = shape && firstBrackets(shape).includes(bracket) ? [nearest] : [];
  unknownName(name, 'valuation, distribution or function', fitting, context);
  return undefined;
}
