import { build, install, runCommand } from './setup/prepare.mjs'

await install()
await build(['managed-policies', 'cli', 'web'])
await runCommand(process.argv.slice(2))
