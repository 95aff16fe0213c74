import { build, install, runCommand } from './setup/prepare.mjs'

const args = process.argv.slice(2)
const namesAccount = args.some((arg) => /^--(sandbox|aws|profile)(=|$)/.test(arg))

await install()
await build(['managed-policies', 'catalogue', 'cli'])
process.env.IAMDECK_DEV = '1'
// Code that is being edited gets a real account only on request, never from AWS_PROFILE.
await runCommand(namesAccount ? args : ['--sandbox', ...args])
