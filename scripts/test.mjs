import { finish, hasFailures, inOrder, inSpareTime, LINT, TYPES, unitTests } from './checks/run.mjs'
import { findMoto, isMotoRequired, MOTO_MISSING } from './setup/moto.mjs'
import { ensurePostgres, isPostgresRequired, POSTGRES_MISSING } from './setup/postgres.mjs'
import { build, install } from './setup/prepare.mjs'
import { fail } from './setup/processes.mjs'

const FORMAT = ['Format check', 'node_modules/prettier/bin/prettier.cjs', ['--check', '--log-level', 'warn', '.']]
const UNUSED = ['Unused code', 'node_modules/knip/bin/knip.js', ['--no-progress', '--treat-config-hints-as-errors']]

await install()
const hasMoto = Boolean(findMoto())
if (!hasMoto && isMotoRequired()) fail(`IAMDECK_REQUIRE_MOTO is set, but ${MOTO_MISSING}.`)

const linting = inSpareTime([LINT])

// This module imports Playwright, which a fresh clone has only now.
const { ensureBrowser } = await import('./setup/browser.mjs')
// One after the other, since apt-get runs one at a time.
const ensurePrograms = async () => [await ensureBrowser(), await ensurePostgres()]
// The build comes before the other checks: types and unit tests read what it generates.
const [[browser, hasPostgres]] = await Promise.all([ensurePrograms(), build()])
if (!hasPostgres && isPostgresRequired()) fail(`IAMDECK_REQUIRE_POSTGRES is set, but ${POSTGRES_MISSING}.`)

const checking = inSpareTime([TYPES, FORMAT, UNUSED])
await inOrder([unitTests()])
const browserTests = ['Browser tests', 'node_modules/@playwright/test/cli.js', ['test'], { IAMDECK_BROWSER: browser }]
if (!hasFailures()) await inOrder([browserTests])
await finish(linting, checking)

console.log(hasMoto && hasPostgres ? '\nAll checks passed.' : '\nChecks passed.')
if (!hasMoto) console.log(`Skipped the moto journeys: ${MOTO_MISSING}.`)
if (!hasPostgres) console.log(`Skipped the tests on PostgreSQL: ${POSTGRES_MISSING}.`)
