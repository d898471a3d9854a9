/** Not `{` or `[`: the Enter that opens a block would accept a suggestion. */
export const COMPLETION_TRIGGERS = ['"'];
export const SIGNATURE_TRIGGERS = ['(', ','];

export const TOKEN_TYPES = [
  'enumMember',
  'enum',
  'variable',
  'parameter',
  'class',
  'struct',
  'function',
  'type',
  'property',
] as const;

export const SEMANTIC_LEGEND = {
  tokenTypes: [...TOKEN_TYPES] as string[],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};
