import next from 'eslint-config-next/core-web-vitals'
import typescript from 'eslint-config-next/typescript'

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**']

/** Which folders of lib/ each one may import. docs/architecture.md says why. */
const LIB_IMPORTS = {
  policy: [],
  certificates: [],
  auth: ['model'],
  model: [],
  store: ['model'],
  aws: ['model', 'policy'],
  account: ['model', 'aws', 'store', 'usage', 'policy'],
  rotation: ['model', 'aws', 'account', 'store', 'changes', 'policy'],
  usage: ['model', 'policy'],
  insights: ['model', 'policy', 'usage'],
  sandbox: ['policy', 'certificates'],
  changes: ['model', 'aws', 'account', 'store', 'policy', 'certificates'],
  approvals: ['model', 'aws', 'account', 'store', 'changes', 'rotation', 'insights', 'policy'],
  server: [
    'approvals',
    'model',
    'auth',
    'aws',
    'account',
    'store',
    'changes',
    'rotation',
    'usage',
    'insights',
    'policy',
    'certificates',
  ],
}
/** These have a folder of their own that is named as one of lib's is. */
const NAMESAKES = { sandbox: 'account', changes: 'certificates' }
const PURE_LIB = ['model', 'policy', 'insights']

const noSdk = { regex: '^@(aws-sdk|smithy)/', message: 'Only lib/aws talks to AWS.' }
const noNode = { regex: '^node:', message: 'This code also runs in the browser.' }
const noClimbing = { regex: '^\\.\\./.*\\blib/', message: 'Import other folders through @/.' }

const onlyLib = (allowed) => ({
  regex: `^@/(?!lib/(${allowed.join('|')})(/|$))`,
  message: `This folder may import only lib/{${allowed.join(',')}}.`,
})
const siblingsOf = (folder) => ({
  regex: `^(\\.\\./)+(${Object.keys(LIB_IMPORTS)
    .filter((name) => name !== folder && name !== NAMESAKES[folder])
    .join('|')})/`,
  message: 'Import other folders of lib through @/.',
})
const restrict = (files, ...patterns) => ({
  files: [files],
  ignores: TESTS,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [noClimbing, ...patterns] }] },
})

/** React's rules take a third of the time, also in folders that hold no components or hooks. */
const withoutReact = {
  files: ['{e2e,lib,scripts}/**/*.{ts,mjs}'],
  rules: {
    ...Object.fromEntries(
      next
        .flatMap(({ rules = {} }) => Object.keys(rules))
        .filter((rule) => /^(react|react-hooks|jsx-a11y)\//.test(rule))
        .map((rule) => [rule, 'off']),
    ),
    'no-restricted-imports': ['error', { name: 'react', message: 'Components and hooks belong in components/.' }],
  },
}

const config = [
  { ignores: ['.next', 'dist', 'test-results', 'next-env.d.ts'] },
  ...next,
  ...typescript,
  {
    rules: {
      eqeqeq: 'error',
      'react/no-danger': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      // Advice for the React Compiler, which this project does not use.
      'react-hooks/incompatible-library': 'off',
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  withoutReact,
  restrict('app/**', noSdk),
  restrict('lib/cli/**', noSdk, { regex: '^@/(?!lib/|package\\.json$)', message: 'The command imports only lib.' }),
  restrict('components/**', noSdk, noNode, {
    regex: `^@/(?!components/|app/.*actions$|lib/(${PURE_LIB.join('|')})(/|$))`,
    allowTypeImports: true,
    message: 'Screens import components, actions and the pure parts of lib.',
  }),
  restrict('components/ui/**', noSdk, noNode, { regex: '^(@/|\\.\\./)', message: 'Primitives know nothing of IAM.' }),
  ...Object.entries(LIB_IMPORTS).map(([folder, allowed]) =>
    restrict(
      `lib/${folder}/**`,
      onlyLib([folder, ...allowed]),
      siblingsOf(folder),
      ...(folder === 'aws' ? [] : [noSdk]),
      ...(PURE_LIB.includes(folder) ? [noNode] : []),
    ),
  ),
]

export default config
