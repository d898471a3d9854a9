export { BUILTINS, type Builtin, type Shape } from './builtins';
export { grouped, LIMITS } from './limits';
export { LineIndex, type Place } from './lines';
export { clipped, nearestName, normalName, quoteName, quoteString, RESERVED, STATEMENT_KEYWORDS } from './names';
export { parse } from './parse';
export * from './tree';
