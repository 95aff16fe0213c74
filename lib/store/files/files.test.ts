import { appendFileSync, mkdtempSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { beforeEach, describe, expect, it } from 'vitest'
import { openFileStore } from '.'
import type { Store } from '../store'
import { ACCOUNT, intentOf, readWhole, record } from '../testing/samples'
import { linesFromEnd } from './lines'

const CHUNK_BYTES = 64 * 1024

let folder: string
let file: string
let store: Store
beforeEach(() => {
  folder = mkdtempSync(join(homedir(), 'data-'))
  file = join(folder, 'journal.jsonl')
  store = openFileStore(folder)
})

describe('the journal’s file', () => {
  it('loses nothing but a torn line, wherever it is cut', async () => {
    await record(store, 'a')
    await record(store, 'b', {}, { summary: 'Zürich 🔑' })
    const whole = readFileSync(file)
    const outcomeAt = whole.lastIndexOf('\n', -2) + 1
    const intentAt = whole.lastIndexOf('\n', outcomeAt - 2) + 1
    for (let cut = intentAt; cut <= whole.length; cut++) {
      writeFileSync(file, whole.subarray(0, cut))
      // A line that lacks only its newline is whole.
      const b = cut >= whole.length - 1 ? ['b done'] : cut >= outcomeAt - 1 ? ['b unknown'] : []
      const unreadable = [intentAt, outcomeAt - 1, outcomeAt, whole.length - 1, whole.length].includes(cut) ? 0 : 1
      expect(await readWhole(store)).toMatchObject({ statuses: [...b, 'a done'], unreadable })
      // Each write waits for the disk, so only some of the cuts are written after.
      if (unreadable && cut % 17) continue
      await record(store, 'c')
      expect(await readWhole(store)).toMatchObject({ statuses: ['c done', ...b, 'a done'], unreadable })
    }
  })

  it('skips and counts the lines of a later version, and what is no entry at all', async () => {
    await record(store, 'a')
    const later = { version: 2, type: 'intent', ...intentOf('later') }
    const damaged = [
      later,
      null,
      7,
      [],
      { version: 1, type: 'intent', id: 'bare' },
      { version: 1, type: 'outcome', id: 'a' },
    ]
    appendFileSync(file, `${damaged.map((line) => JSON.stringify(line)).join('\n')}\n\n  \n\0\0\0\n`)
    await record(store, 'b')
    expect(await readWhole(store)).toMatchObject({ statuses: ['b done', 'a done'], unreadable: damaged.length + 1 })
  })

  it.each(['\r\n', '\r'])('reads the same when saved with %j, a byte order mark and no last newline', async (end) => {
    await record(store, 'a')
    await record(store, 'b')
    const clean = await readWhole(store)
    writeFileSync(file, `\uFEFF${readFileSync(file, 'utf8').trimEnd().replaceAll('\n', end)}`)
    expect(await readWhole(store)).toEqual(clean)
    await record(store, 'c')
    expect(await readWhole(store)).toMatchObject({ statuses: ['c done', 'b done', 'a done'], unreadable: 0 })
  })

  it('holds lines that are longer than a chunk', async () => {
    const before = 'é🔑x'.repeat(CHUNK_BYTES)
    for (const id of ['a', 'b']) await record(store, id, { before })
    expect((await readWhole(store)).entries.map((entry) => entry.before === before)).toEqual([true, true])
  })

  it('is read no further back than the caller goes', async () => {
    writeFileSync(file, 'torn\n')
    await record(store, 'a')
    let unreadable = 0
    for await (const { id } of store.journal.newestFirst(ACCOUNT, () => unreadable++)) if (id === 'a') break
    expect([unreadable, (await readWhole(store)).unreadable]).toEqual([0, 1])
  })

  it('hands each line on as it was written', async () => {
    const copies: string[] = []
    await record(
      openFileStore(folder, (line) => copies.push(`${line}\n`)),
      'a',
    )
    expect([copies.length, copies.join('')]).toEqual([2, readFileSync(file, 'utf8')])
  })
})

it('reads any file’s lines from the end as splitting it would', async () => {
  // Lengths about a chunk's put newlines, and the middles of characters, on the edges of chunks.
  const bytes = fc.oneof(
    fc.nat(4),
    fc.nat(2 * CHUNK_BYTES),
    fc.integer({ min: CHUNK_BYTES - 3, max: CHUNK_BYTES + 1 }),
    fc.integer({ min: 2 * CHUNK_BYTES - 3, max: 2 * CHUNK_BYTES + 1 }),
  )
  const line = fc
    .tuple(fc.constantFrom('x', 'é', '€', '🔑', 'abc\r'), bytes)
    .map(([text, length]) => text.repeat(length / Buffer.byteLength(text)))
  const property = fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 6 }), async (lines) => {
    const text = lines.join('\n')
    writeFileSync(file, text)
    const read: string[] = []
    for await (const chunk of linesFromEnd(file)) read.push(...chunk)
    expect(read.reverse()).toEqual(text ? text.split('\n') : [])
  })
  await fc.assert(property, { numRuns: 200 })
})

describe('a file of records', () => {
  it.each([
    ['{"version":1,"acc', /notes\.json is not JSON/],
    ['{"version":2,"accounts":{}}', /notes\.json is not of version 1/],
    ['null', /notes\.json is not of version 1/],
  ])('that holds %s is refused by name, and left as it is', async (text, message) => {
    writeFileSync(join(folder, 'notes.json'), text)
    await expect(store.records(ACCOUNT, 'notes').all()).rejects.toThrow(message)
    await expect(store.records(ACCOUNT, 'notes').put('a', 1)).rejects.toThrow(message)
    expect(readFileSync(join(folder, 'notes.json'), 'utf8')).toBe(text)
  })

  it('reads the same with CRLF and a byte order mark', async () => {
    await store.records(ACCOUNT, 'notes').put('a', 1)
    const notes = join(folder, 'notes.json')
    writeFileSync(notes, `\uFEFF${readFileSync(notes, 'utf8').replaceAll('\n', '\r\n')}`)
    expect(await store.records(ACCOUNT, 'notes').get('a')).toBe(1)
  })
})

it.skipIf(process.platform === 'win32')('keeps its files for their owner alone', async () => {
  writeFileSync(file, '', { mode: 0o644 })
  await record(store, 'a')
  await store.records(ACCOUNT, 'notes').put('a', 1)
  expect([file, join(folder, 'notes.json')].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o600])
})
