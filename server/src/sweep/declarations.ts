import type { Analysis } from '../language/analyze';
import type { Declaration } from './family';

/** A range written with nothing but numbers and arithmetic is the same at every point. */
const mayHoldName = (range: string): boolean => /[^\d\s_.,%+\-*/^(){}]/.test(range.replace(/\de/gi, ''));

/** The file's `let` statements, including those that an error keeps out of `analysis.parameters`. */
export function declarationsOf({ tree, text, parameters }: Analysis): Declaration[] {
  const read = new Map(parameters.map(parameter => [parameter.name, parameter]));
  return tree.statements.flatMap(statement => {
    if (statement.kind !== 'let') return [];
    const { name, domain } = statement;
    const { value, range } = read.get(name.text) ?? {};
    const isDependent = !!domain && mayHoldName(text.slice(domain.list.start, domain.list.end));
    return { name: name.text, hasRange: !!domain, isDependent, value, range };
  });
}
