import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkNodeVersion, ensureInstalled } from './install.mjs'
import { ROOT, runNode } from './processes.mjs'

export async function install() {
  checkNodeVersion()
  await ensureInstalled()
}

/** Brings the named build steps up to date, or all of them. Progress goes to standard error. */
export async function build(steps = []) {
  const code = await runNode(['--import', 'tsx', 'scripts/build/main.ts', ...steps], { stdio: ['ignore', 2, 2] })
  if (code !== 0) process.exit(code)
}

/** Runs the built command in this process, so that no child can outlive it. */
export async function runCommand(args) {
  // npm moves to the project's folder, but a relative path means the folder where it was typed.
  if (process.env.INIT_CWD && ['start', 'dev'].includes(process.env.npm_lifecycle_event)) {
    process.chdir(process.env.INIT_CWD)
  }
  const command = join(ROOT, 'dist/cli/iamdeck.js')
  process.argv = [process.execPath, command, ...args]
  await import(pathToFileURL(command).href)
}
