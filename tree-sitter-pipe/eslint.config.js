import js from '@eslint/js';

// The functions that tree-sitter defines before it runs a grammar.
const DSL = [
  'alias',
  'choice',
  'field',
  'grammar',
  'optional',
  'prec',
  'repeat',
  'repeat1',
  'reserved',
  'seq',
  'token',
];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: Object.fromEntries(DSL.map(name => [name, 'readonly'])) },
    rules: { eqeqeq: 'error', 'prefer-const': 'error' },
  },
];
