import { build, install } from './setup/prepare.mjs'
import { runNode } from './setup/processes.mjs'

await install()
await build()
process.exitCode = await runNode(['--import', 'tsx', 'scripts/bench/main.ts', ...process.argv.slice(2)])
