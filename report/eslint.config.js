import js from '@eslint/js';

export default [
  { ignores: ['target/'] },
  js.configs.recommended,
  {
    rules: {
      // tsc knows the names of the browser and of Node.js.
      'no-undef': 'off',
      curly: 'error',
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-var': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      'max-lines': ['error', 500],
      'max-lines-per-function': ['error', 90],
      'no-restricted-properties': ['error', { property: 'innerHTML' }, { property: 'insertAdjacentHTML' }],
    },
  },
];
