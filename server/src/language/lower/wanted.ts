import { type Name, type Statement, type Term, writtenEntries } from '../../../../grammar/src';
import type { Context } from './context';

/** The parts that are valuations if the whole is: all of them, or for a product and a `min` exactly one. */
function partsOf(term: Term): { parts: Term[]; onlyOne?: boolean } {
  if (term.kind === 'parentheses') return { parts: [term.operand] };
  if (term.kind === 'where') return { parts: [term.body] };
  if (term.kind === 'sum') return { parts: term.operands };
  if (term.kind === 'product')
    return { parts: term.operands.filter((_, index) => !term.inverted[index]), onlyOne: true };
  if (term.kind !== 'call') return { parts: [] };
  if (term.body?.shape === 'chances') return { parts: writtenEntries(term.body.list).map(entry => entry.value) };
  if (term.body?.shape === 'choices')
    return { parts: writtenEntries(term.body.list).filter(entry => entry.kind !== 'range') };
  if (term.body?.shape === 'parts') return { parts: writtenEntries(term.body.list) };
  const { text } = term.name;
  return {
    parts: ['min', 'max', 'sum'].includes(text) ? writtenEntries(term.parameters) : [],
    onlyOne: text === 'min',
  };
}

/** Whether an undeclared name stands where a valuation belongs, so that a fix can declare the right kind. */
export function wantsValuation(statement: Statement, name: Name, context: Context): boolean {
  const isValuation = (term: Term): boolean =>
    (term.kind === 'name' ? context.lets.get(term.text)?.value : context.values.get(term))?.type === 'valuation' ||
    partsOf(term).parts.some(isValuation);
  const wants = (term: Term, wanted: boolean): boolean => {
    if (term === name) return wanted;
    const { parts, onlyOne } = partsOf(term);
    const inner = parts.find(part => part.start <= name.start && name.end <= part.end);
    const besideOne = parts.some(part => part !== inner && isValuation(part));
    return inner !== undefined && wants(inner, onlyOne ? wanted && !besideOne : wanted || besideOne);
  };
  return (statement.kind === 'buyer' || statement.kind === 'let') && wants(statement.value, statement.kind === 'buyer');
}
