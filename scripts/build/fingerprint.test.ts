import { mkdirSync, mkdtempSync, renameSync, utimesSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { beforeEach, expect, it } from 'vitest'
import { fingerprint } from './fingerprint'

let root: string
let before: string
const current = () => fingerprint(root, ['lib', 'absent.ts'], ['lib/cli'])

function write(path: string, text = '') {
  mkdirSync(dirname(join(root, path)), { recursive: true })
  writeFileSync(join(root, path), text)
}

beforeEach(() => {
  root = mkdtempSync(join(homedir(), 'project-'))
  write('lib/a.ts', 'one')
  before = current()
})

it.each([
  ['an edit', () => write('lib/a.ts', 'two')],
  ['a new empty file', () => write('lib/deep/b.ts')],
  ['a rename', () => renameSync(join(root, 'lib/a.ts'), join(root, 'lib/b.ts'))],
  ['an input that appears', () => write('absent.ts')],
])('changes with %s', (_, change) => {
  change()
  expect(current()).not.toBe(before)
})

it('ignores times, tests and the exceptions', () => {
  utimesSync(join(root, 'lib/a.ts'), 0, 0)
  for (const path of ['lib/a.test.ts', 'lib/testing/samples.ts', 'lib/cli/main.ts']) write(path)
  expect(current()).toBe(before)
})
