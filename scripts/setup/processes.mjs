import { spawn } from 'node:child_process'
import { accessSync, constants, existsSync, readFileSync } from 'node:fs'
import { setPriority } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..', '..')

const SIGNAL_EXIT_CODES = { SIGINT: 130, SIGTERM: 143 }

export function fail(message, exitCode = 2) {
  console.error(message)
  process.exit(exitCode)
}

/** Runs a command in the project's folder and gives its exit code. A signal ends the command, then this process. */
export function run(command, args, { priority, ...options } = {}) {
  return new Promise((resolve) => {
    const child = spawn(command, args, { cwd: ROOT, stdio: 'inherit', ...options })
    if (priority && child.pid) setPriority(child.pid, priority)
    const stop = () => child.kill()
    let interruption
    const forward = (signal) => {
      interruption = signal
      child.kill(signal)
    }
    const finish = (code) => {
      process.off('SIGINT', forward).off('SIGTERM', forward).off('exit', stop)
      if (interruption) process.exit(SIGNAL_EXIT_CODES[interruption])
      resolve(code === null ? 1 : code)
    }
    process.on('SIGINT', forward).on('SIGTERM', forward).on('exit', stop)
    child.on('exit', finish).on('error', (error) => {
      console.error(`Could not run ${command}: ${error.message}`)
      finish(2)
    })
  })
}

/** Runs a script with this Node. Unlike the launchers in node_modules/.bin, that needs no shell on Windows. */
export function runNode(args, options) {
  return run(process.execPath, args, options)
}

export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK)
    return true
  } catch {
    return false
  }
}

export function findOnPath(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name
  return (process.env.PATH || '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, file))
    .find(isExecutable)
}

export function isRootOnDebian() {
  if (process.getuid?.() !== 0 || !existsSync('/etc/os-release')) return false
  return /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'))
}

/** One package at a time, so that one that is missing does not stop the others. */
export async function installFromDebian(...names) {
  console.log(`Installing Debian's ${names[0]}…`)
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  await run('apt-get', ['update', '-qq'], { env })
  for (const name of names) await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], { env })
}
