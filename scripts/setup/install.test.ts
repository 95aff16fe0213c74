import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, expect, it } from 'vitest'
import { isInstalled, isOwnInstall } from './install.mjs'

const sample = { 'node_modules/sample': { version: '1.0.0' } }
let root: string

const write = (file: string, packages: object) => writeFileSync(join(root, file), JSON.stringify({ packages }))
const remove = (path: string) => rmSync(join(root, path), { recursive: true })

beforeEach(() => {
  root = mkdtempSync(join(homedir(), 'project-'))
  mkdirSync(join(root, 'node_modules/sample'), { recursive: true })
  write('node_modules/sample/package.json', {})
  write('node_modules/.package-lock.json', sample)
  write('package-lock.json', { '': {}, ...sample, 'node_modules/other-platform': { version: '1.0.0', optional: true } })
})

it('accepts a complete install that it did not make', () => {
  expect(isInstalled(root)).toBe(true)
})

it.each([
  ['a fresh clone', () => remove('node_modules')],
  ['an interrupted install', () => remove('node_modules/.package-lock.json')],
  ['a deleted package', () => remove('node_modules/sample')],
  ['a new version', () => write('package-lock.json', { 'node_modules/sample': { version: '1.0.1' } })],
  ['a new package', () => write('package-lock.json', { ...sample, 'node_modules/added': { version: '1.0.0' } })],
])('asks for an install after %s', (_, change) => {
  change()
  expect(isInstalled(root)).toBe(false)
})

it.each([
  ['npm ci in a clone', { npm_command: 'ci' }, true],
  ['npm install in a clone', { npm_command: 'install' }, true],
  ['npm pack', { npm_command: 'pack' }, false],
  ['npm install --global .', { npm_command: 'install', npm_config_global: 'true' }, false],
  ['npm install of a git URL', { npm_command: 'install', npm_config_local_prefix: homedir() }, false],
  ['npm ci in a project that names a git URL', { npm_command: 'ci', npm_config_local_prefix: homedir() }, false],
])('tells whether %s only installs the tools', (_, env, expected) => {
  expect(isOwnInstall({ npm_config_local_prefix: process.cwd(), ...env })).toBe(expected)
})
