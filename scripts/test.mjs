import { findMoto, isMotoRequired, MOTO_MISSING } from './setup/moto.mjs'
import { build, install } from './setup/prepare.mjs'
import { fail, runNode } from './setup/processes.mjs'

async function check(title, script, args, env = {}) {
  console.log(`\n== ${title}`)
  const code = await runNode([`node_modules/${script}`, ...args], { env: { ...process.env, ...env } })
  if (code !== 0) fail(`\n${title} failed.`, 1)
}

await install()
const hasMoto = Boolean(findMoto())
if (!hasMoto && isMotoRequired()) fail(`IAMDECK_REQUIRE_MOTO is set, but ${MOTO_MISSING}.`)

// This module imports Playwright, which a fresh clone has only now.
const { ensureBrowser } = await import('./setup/browser.mjs')
const browser = await ensureBrowser()
// The build comes first: types and unit tests read what it generates.
await build()

const eslintCache = ['--cache', '--cache-location', 'node_modules/.cache/eslint/']
await check('Lint', 'eslint/bin/eslint.js', [...eslintCache, '--max-warnings', '0', '.'])
await check('Format check', 'prettier/bin/prettier.cjs', ['--check', '--log-level', 'warn', '.'])
await check('Types', 'typescript/bin/tsc', [])
await check('Unused code', 'knip/bin/knip.js', ['--no-progress', '--treat-config-hints-as-errors'])
await check('Unit tests', 'vitest/vitest.mjs', ['run'])
await check('Browser tests', '@playwright/test/cli.js', ['test'], { IAMDECK_BROWSER: browser })

console.log(hasMoto ? '\nAll checks passed.' : `\nChecks passed. Skipped the moto journeys: ${MOTO_MISSING}.`)
