export { BUILTINS, type Builtin, type Shape } from './builtins';
export { format } from './format';
export { grouped, LIMITS } from './limits';
export { lineBreakOf, LineIndex, type Place } from './lines';
export { clipped, nearestName, normalName, quoteName, quoteString, RESERVED, STATEMENT_KEYWORDS } from './names';
export { parse } from './parse';
export * from './tree';
export { walk, type ListRole } from './walk';
