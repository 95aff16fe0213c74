import { findMoto, isMotoRequired, MOTO_MISSING } from './setup/moto.mjs'
import { build, install } from './setup/prepare.mjs'
import { fail, runNode } from './setup/processes.mjs'

/** Gives the titles of the checks that failed. */
async function inTurn(...checks) {
  const failed = []
  for (const [title, script, args, env] of checks) {
    console.log(`== ${title}`)
    const startedAt = Date.now()
    const code = await runNode([`node_modules/${script}`, ...args], { env: { ...process.env, ...env } })
    console.log(`== ${title}: ${code === 0 ? 'passed' : 'FAILED'} in ${Math.round((Date.now() - startedAt) / 1000)} s`)
    if (code !== 0) failed.push(title)
  }
  return failed
}

async function sideBySide(...lanes) {
  const failed = (await Promise.all(lanes.map((checks) => inTurn(...checks)))).flat()
  if (failed.length > 0) fail(`\nFailed: ${failed.join(', ')}.`, 1)
}

await install()
const hasMoto = Boolean(findMoto())
if (!hasMoto && isMotoRequired()) fail(`IAMDECK_REQUIRE_MOTO is set, but ${MOTO_MISSING}.`)

// This module imports Playwright, which a fresh clone has only now.
const { ensureBrowser } = await import('./setup/browser.mjs')
// The build comes before the checks: types and unit tests read what it generates.
const [browser] = await Promise.all([ensureBrowser(), build()])

const eslintCache = ['--cache', '--cache-location', 'node_modules/.cache/eslint/']
await sideBySide(
  [['Lint', 'eslint/bin/eslint.js', [...eslintCache, '--max-warnings', '0', '.']]],
  [
    ['Format check', 'prettier/bin/prettier.cjs', ['--check', '--log-level', 'warn', '.']],
    ['Types', 'typescript/bin/tsc', []],
    ['Unused code', 'knip/bin/knip.js', ['--no-progress', '--treat-config-hints-as-errors']],
  ],
)
await sideBySide([['Unit tests', 'vitest/vitest.mjs', ['run']]])
await sideBySide([['Browser tests', '@playwright/test/cli.js', ['test'], { IAMDECK_BROWSER: browser }]])

console.log(hasMoto ? '\nAll checks passed.' : `\nChecks passed. Skipped the moto journeys: ${MOTO_MISSING}.`)
