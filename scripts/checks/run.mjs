import { constants } from 'node:os'
import { fail, runNode } from '../setup/processes.mjs'

export const LINT = ['Lint', 'scripts/lint.mjs', []]
// TypeScript 7 checks several times faster. ESLint and the build need the API of version 6, so both are installed.
export const TYPES = ['Types', 'node_modules/typescript-native/bin/tsc', []]
export const unitTests = (...args) => ['Unit tests', 'node_modules/vitest/vitest.mjs', ['run', ...args]]

/** The titles of the checks that have failed so far. */
const failed = []

/** A check is `[title, script, args, env]`. */
export async function inOrder(checks, priority) {
  for (const [title, script, args, env] of checks) {
    console.log(`== ${title}`)
    const startedAt = Date.now()
    const code = await runNode([script, ...args], { env: { ...process.env, ...env }, priority })
    console.log(`== ${title}: ${code === 0 ? 'passed' : 'FAILED'} in ${Math.round((Date.now() - startedAt) / 1000)} s`)
    if (code !== 0) failed.push(title)
  }
}

/** For checks that have no time limits: they get a core only while everything else is waiting. */
export const inSpareTime = (checks) => inOrder(checks, constants.priority.PRIORITY_LOW)

export const hasFailures = () => failed.length > 0

/** Waits for the checks that are running. Exits with 1 if any check has failed. */
export async function finish(...running) {
  await Promise.all(running)
  if (hasFailures()) fail(`\nFailed: ${failed.join(', ')}.`, 1)
}
