export { BUILTINS, firstBrackets, isFunction, opensWithSquareBracket } from './builtins';
export type { Builtin, DistributionName, FunctionName, Shape, ValuationName } from './builtins';
export { format } from './format';
export { grouped, LIMITS, trimmed } from './limits';
export { lineBreakOf, LineIndex, type Place } from './lines';
export {
  BARE_NAME,
  clipped,
  nearestName,
  normalName,
  quoteName,
  quoteString,
  RESERVED,
  STATEMENT_KEYWORDS,
} from './names';
export { parse } from './parse';
export * from './tree';
export { walk, walkClause, walkEntry, type Visitor } from './walk';
export { tokenize } from './lexer';
export {
  endOf,
  endsTerm,
  isClosing,
  isName,
  isOpening,
  FAMILY_WORDS,
  nameOf,
  T,
  type FamilyWord,
  type Token,
} from './tokens';
