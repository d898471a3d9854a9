/** Not `{` or `[`: the Enter that opens a block would accept a suggestion. */
export const COMPLETION_TRIGGERS = ['"'];
export const SIGNATURE_TRIGGERS = ['(', ','];

/** The token type of each kind of name that a file declares. */
export const SYMBOL_TOKENS = {
  item: 'enumMember',
  group: 'enum',
  let: 'variable',
  variable: 'parameter',
  index: 'parameter',
  buyer: 'class',
  prices: 'struct',
} as const;
export const TOKEN_TYPES = [
  ...new Set(Object.values(SYMBOL_TOKENS)),
  'function',
  'type',
  'property',
  'keyword',
] as const;

export const SEMANTIC_LEGEND = {
  tokenTypes: [...TOKEN_TYPES] as string[],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};
