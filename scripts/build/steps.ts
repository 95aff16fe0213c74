export interface Step {
  name: string
  /** Files and folders that decide the output, besides the lockfile. */
  inputs: string[]
  except?: string[]
  output: string
  /** Steps whose output this one reads. They come earlier in the list. */
  needs?: string[]
  build(output: string): Promise<unknown>
}

// Each builder is imported when it runs, which keeps a start with nothing to build short.
export const STEPS: Step[] = [
  {
    name: 'managed-policies',
    inputs: ['scripts/build/managed-policies.ts', 'lib/sandbox/account/aws-policies-file.ts'],
    output: 'dist/data/managed-policies.json.gz',
    build: async (output) => (await import('./managed-policies')).buildManagedPolicies(output),
  },
  {
    name: 'catalogue',
    inputs: ['scripts/build/catalogue.ts', 'lib/policy/catalogue/types.ts'],
    output: 'public/catalogue',
    build: async (output) => (await import('./catalogue')).buildCatalogue(output),
  },
  {
    name: 'library',
    inputs: ['scripts/build/library.ts', 'lib/policy', 'tsconfig.json'],
    output: 'dist/policy',
    build: async (output) => (await import('./library')).buildLibrary(output),
  },
  {
    name: 'cli',
    inputs: ['scripts/build/cli.ts', 'lib', 'package.json', 'tsconfig.json'],
    output: 'dist/cli',
    build: async (output) => (await import('./cli')).buildCli(output),
  },
  {
    name: 'web',
    inputs: [
      'scripts/build/web.ts',
      'app',
      'components',
      'lib',
      'public',
      'proxy.ts',
      'instrumentation.ts',
      'next.config.js',
      'postcss.config.js',
      'package.json',
      'tsconfig.json',
    ],
    except: ['lib/cli', 'lib/sandbox'],
    output: 'dist/web',
    needs: ['catalogue'],
    build: async (output) => (await import('./web')).buildWeb(output),
  },
  {
    name: 'licences',
    inputs: ['scripts/build/licences.ts', 'scripts/build/shipped-packages.ts', 'app', 'components', 'lib', 'proxy.ts'],
    output: 'dist/licences.txt',
    needs: ['catalogue', 'web'],
    build: async (output) => (await import('./licences')).buildLicences(output),
  },
]
