import { build, install } from './setup/prepare.mjs'

await install()
await build(process.argv.slice(2))
