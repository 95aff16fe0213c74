import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { BaseSequencer } from 'vitest/node'
import { SHORT_LIVED } from './scripts/testing/node-flags.ts'

/** These take minutes. Started late, one of them would run on alone while the other cores stand idle. */
const LONGEST = /(rotation\/faults|engine\/sets)\.test\.ts$/

const ALL = '{app,components,lib,scripts}/**/*.test.ts'

/**
 * These mock a module, or use what a process has only once: its runtime, signals, proxy and AWS files. The other files
 * share processes, which load the code once.
 */
const ISOLATED = [
  'lib/{approvals,aws/connection,cli,server,store}/**/*.test.ts',
  'lib/changes/released-*.test.ts',
  'lib/rotation/{faults,year}.test.ts',
  'scripts/**/*.test.ts',
]

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (LONGEST.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    projects: [
      { extends: true, test: { name: 'shared', include: [ALL], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED, execArgv: SHORT_LIVED } },
    ],
    // One more than the cores, since the tests of faults mostly wait.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongestFirst },
    globalSetup: ['scripts/testing/postgres-setup.mjs'],
    setupFiles: ['scripts/testing/unit-setup.ts'],
    // Nothing here asserts on time; the limits only end a hang on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
})
