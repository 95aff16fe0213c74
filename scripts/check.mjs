import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { finish, inOrder, LINT, TYPES, unitTests } from './checks/run.mjs'
import { build, install } from './setup/prepare.mjs'
import { fail, ROOT } from './setup/processes.mjs'

const options = process.argv.slice(2)
const unknown = options.find((option) => option !== '--all')
if (unknown) fail(`Unknown option ${unknown}. The only one is --all, which runs every unit test.`)

// Outside a git checkout nothing says what has changed, so all tests run.
const hasBranch = (name) => spawnSync('git', ['rev-parse', '--verify', name], { cwd: ROOT }).status === 0
const base = options.includes('--all') ? undefined : ['main', 'origin/main'].find(hasBranch)

await install()
// Unit tests read these two generated files.
await build(['catalogue', 'managed-policies'])
// The types need a file that Next writes, which takes far less than its build.
const nextTypes = ['Next’s types', 'node_modules/next/dist/bin/next', ['typegen'], { NEXT_TELEMETRY_DISABLED: '1' }]
const types = existsSync(join(ROOT, 'next-env.d.ts')) ? [TYPES] : [nextTypes, TYPES]
const tests = base ? unitTests('--changed', base, '--passWithNoTests') : unitTests()
await finish(inOrder([LINT]), inOrder(types), inOrder([tests]))
