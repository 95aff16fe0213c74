import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fail, ROOT, run, runNode } from './processes.mjs'

const STAMP = 'node_modules/.cache/iamdeck/lockfile.sha256'

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'))
const lockfileHash = (root) =>
  createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex')

export function checkNodeVersion() {
  const needed = readJson(join(ROOT, 'package.json')).engines.node.replace('>=', '')
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    fail(`IAM Deck needs Node ${needed} or newer, and this is ${process.versions.node}. See https://nodejs.org.`)
  }
}

/** Whether node_modules holds what the lockfile asks for, whoever installed it. */
export function isInstalled(root) {
  const stamp = join(root, STAMP)
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lockfileHash(root)) return true

  // npm writes this record last, so an interrupted install has none.
  const record = join(root, 'node_modules/.package-lock.json')
  if (!existsSync(record)) return false
  const installed = readJson(record).packages
  const wanted = readJson(join(root, 'package-lock.json')).packages
  return Object.entries(wanted).every(([path, { version, optional }]) => {
    if (path === '') return true
    // Optional packages are mostly builds for other platforms.
    if (!installed[path]) return Boolean(optional)
    return installed[path].version === version && existsSync(join(root, path, 'package.json'))
  })
}

/** Whether npm is installing the project's own tools, as opposed to packing it or installing it somewhere else. */
export function isOwnInstall(env) {
  if (['pack', 'publish', 'link', 'run', 'run-script'].includes(env.npm_command) || env.npm_config_global === 'true')
    return false
  return Boolean(env.npm_config_local_prefix) && realpathSync(env.npm_config_local_prefix) === ROOT
}

function npm(args, options) {
  const script = process.env.npm_execpath
  if (script && script.endsWith('npm-cli.js')) return runNode([script, ...args], options)
  return run('npm', args, { ...options, shell: process.platform === 'win32' })
}

export async function ensureInstalled() {
  if (!isInstalled(ROOT)) {
    console.error('Installing dependencies…')
    // The flags of an outer npm, as in `npm pack --dry-run`, reach this one through the environment.
    const flags = ['--include=dev', '--no-audit', '--no-fund', '--no-dry-run', '--no-global']
    const code = await npm(['ci', ...flags], { stdio: ['ignore', 2, 2] })
    if (code !== 0) fail('`npm ci` failed. Its output above says why.')
  }
  const stamp = join(ROOT, STAMP)
  mkdirSync(dirname(stamp), { recursive: true })
  writeFileSync(stamp, lockfileHash(ROOT))
}
