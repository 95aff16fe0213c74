import { isOwnInstall } from './setup/install.mjs'
import { build, install } from './setup/prepare.mjs'

// npm runs this before it packs the project, for a file or a git URL, and also after it installs a clone's tools.
if (!isOwnInstall(process.env)) {
  await install()
  await build()
}
