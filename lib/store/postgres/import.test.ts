import { randomBytes } from 'node:crypto'
import { appendFileSync, cpSync, mkdtempSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest'
import { Connection } from '@/lib/aws/connection/connection'
import { connectionTo } from '@/lib/aws/connection/testing/scripted-endpoint'
import { journalAccount } from '@/lib/changes/engine/context'
import { undoEntry } from '@/lib/changes/engine/undo'
import { contextFor } from '@/lib/changes/testing/context'
import { ended } from '@/lib/changes/testing/deck'
import { SANDBOX_SLUG } from '@/lib/model/connection'
import { startTestSandbox } from '@/lib/sandbox/testing/test-sandbox'
import { openPostgresStore } from '.'
import { openFileStore } from '../files'
import type { Store } from '../store'
import { emptyDatabase, hasPostgres, runSql } from '../testing/database'
import { ACCOUNT, intentOf, outcomeOf, readWhole, record } from '../testing/samples'
import { importFolder } from './import'

const newFolder = () => mkdtempSync(join(homedir(), 'data-'))
const onDay = (day: number) => ({ at: `2020-01-0${day}T00:00:00.000Z` })
const notes = (store: Store) => store.records<string>(ACCOUNT, 'notes')

describe.skipIf(!hasPostgres)('importing a data folder', () => {
  let url: string
  let store: Store
  beforeEach(async () => {
    url = await emptyDatabase()
    store = openPostgresStore(url)
    onTestFinished(() => store.close())
  })

  it('takes release b2eed68’s whole, changes nothing the second time, and its undos run', async () => {
    const folder = newFolder()
    cpSync(new URL('../../changes/testing/released/', import.meta.url), folder, {
      recursive: true,
      filter: (file) => !/(activity|full|read-only)\.json$/.test(file),
    })
    const sandbox = await startTestSandbox({ stateFile: join(folder, 'sandbox.json'), unsaved: true })
    onTestFinished(() => sandbox.close())
    const connection = new Connection({ ...connectionTo(sandbox).settings, slug: SANDBOX_SLUG })
    const account = await journalAccount(connection)
    const { entries } = await readWhole(openFileStore(folder), account)

    const report = await importFolder(url, folder)
    expect(report.entries).toEqual({ read: entries.length, added: entries.length })
    expect(report.damaged).toEqual([{ file: 'journal.jsonl', line: expect.any(Number), reason: expect.any(String) }])
    const rows = () => runSql(url, 'select * from iamdeck_journal order by id')
    const first = await rows()
    expect((await importFolder(url, folder)).entries.added).toBe(0)
    expect([await rows(), (await readWhole(store, account)).entries]).toEqual([first, entries])

    const context = { ...contextFor(sandbox), connection, store }
    const { id } = entries.find(
      ({ undo, target }) => undo?.kind === 'holder.restore' && target.name === 'deleted-user',
    )!
    await ended(context, undoEntry(context, { id }))
    expect((await sandbox.iam.listUserPolicies({ UserName: 'deleted-user' })).PolicyNames).toEqual(['own'])
    await importFolder(url, folder)
    await expect(undoEntry(context, { id })).rejects.toThrow('This change has been undone.')
  })

  it('merges folders by time, each in its own order, and keeps the latest outcome', async () => {
    const [a, b] = [newFolder(), newFolder()]
    const [inA, inB] = [openFileStore(a), openFileStore(b)]
    await record(store, 'live')
    await record(inA, 'a1', onDay(1), { status: 'failed' })
    await record(inA, 'a3', onDay(3))
    await inA.journal.begin(intentOf('slow-clock', onDay(1)))
    await record(inB, 'b2', onDay(2))
    await record(inB, 'b4', onDay(4))
    for (const folder of [b, a]) await importFolder(url, folder)
    await store.journal.end(outcomeOf('a1', { endedAt: '2026-02-01T00:00:00.000Z' }))
    await inA.journal.end(outcomeOf('slow-clock'))
    await importFolder(url, a)
    const order = ['live', 'b4', 'slow-clock', 'a3', 'b2', 'a1']
    expect((await readWhole(store)).statuses).toEqual(order.map((id) => `${id} done`))
  })

  it('overwrites no newer record, and brings back no deleted one', async () => {
    const [older, newer] = [newFolder(), newFolder()]
    for (const key of ['both', 'changed', 'deleted', 'only']) await notes(openFileStore(older)).put(key, 'older')
    utimesSync(join(older, 'notes.json'), 1, 1)
    await notes(openFileStore(newer)).put('both', 'newer')
    await importFolder(url, older)
    await notes(store).put('changed', 'live')
    await notes(store).delete('deleted')
    expect((await importFolder(url, newer)).records).toEqual({ read: 1, written: 1, kept: 0, removed: 0 })
    expect((await importFolder(url, older)).records).toEqual({ read: 4, written: 0, kept: 3, removed: 0 })
    expect(Object.fromEntries(await notes(store).all())).toEqual({ both: 'newer', changed: 'live', only: 'older' })
  })

  it('removes what a folder has deleted since a trial import, but nothing of a console or of a folder’s twin', async () => {
    const [folder, twin] = [newFolder(), newFolder()]
    const files = openFileStore(folder)
    await record(files, 'common')
    cpSync(folder, twin, { recursive: true })
    await record(openFileStore(twin), 'only-in-twin')
    await notes(openFileStore(twin)).put('twin’s', 'kept')
    for (const key of ['stays', 'withdrawn', 'edited']) await notes(files).put(key, 'trial')
    for (const one of [folder, twin]) {
      utimesSync(join(one, 'notes.json'), 1, 1)
      await importFolder(url, one)
    }
    await notes(store).put('edited', 'live')
    await record(files, 'later')
    for (const key of ['withdrawn', 'edited']) await notes(files).delete(key)
    expect((await importFolder(url, folder)).records).toEqual({ read: 1, written: 0, kept: 0, removed: 1 })
    expect((await importFolder(url, folder)).records.removed).toBe(0)
    expect(Object.fromEntries(await notes(store).all())).toEqual({ stays: 'trial', edited: 'live', 'twin’s': 'kept' })
  })

  it.each([
    ['CR alone', (text) => text.replaceAll('\n', '\r')],
    ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
    ['a CRLF across two reads', (text) => text.replace(/^.*\n/, (line) => `${line.trim().padEnd(65_535)}\r\n`)],
  ])('reads a journal with %s as the clean one', async (_, save) => {
    const folder = newFolder()
    const journal = join(folder, 'journal.jsonl')
    for (const id of ['a', 'b']) await record(openFileStore(folder), id)
    writeFileSync(journal, save(`${readFileSync(journal, 'utf8')}torn`))
    expect((await importFolder(url, folder)).damaged).toMatchObject([{ line: 5 }])
    expect((await readWhole(store)).statuses).toEqual(['b done', 'a done'])
  })

  it('leaves out only what is too long for an index', async () => {
    const folder = newFolder()
    const [files, long] = [openFileStore(folder), randomBytes(3000).toString('hex')]
    await files.journal.begin(intentOf('long', { account: { ...ACCOUNT, endpoint: long } }))
    await record(files, 'a')
    for (const key of [long, 'short']) await notes(files).put(key, 'value')
    expect((await importFolder(url, folder)).damaged.map(({ file }) => file)).toEqual(['journal.jsonl', 'notes.json'])
    expect([(await readWhole(store)).statuses, [...(await notes(store).all()).keys()]]).toEqual([['a done'], ['short']])
  })

  it('names what is damaged, and reads the rest from UTF-16 with CRLF', async () => {
    const folder = newFolder()
    const [files, journal] = [openFileStore(folder), join(folder, 'journal.jsonl')]
    await files.journal.end(outcomeOf('orphan'))
    appendFileSync(journal, '{"version":1,"type":"int\n')
    await record(files, 'Zürich')
    writeFileSync(journal, `\ufeff${readFileSync(journal, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le')
    writeFileSync(join(folder, 'notes.json'), '{"version":1,"acc')
    const { damaged } = await importFolder(url, folder)
    expect(damaged.map(({ file, line, reason }) => [file, line, reason])).toEqual([
      ['journal.jsonl', 1, expect.stringContaining('intent is missing')],
      ['journal.jsonl', 2, expect.stringContaining('not JSON')],
      ['notes.json', undefined, expect.stringContaining('file of records')],
    ])
    expect((await readWhole(store)).statuses).toEqual(['Zürich done'])
  })

  it('refuses a folder that is no data folder', async () => {
    await expect(importFolder(url, newFolder())).rejects.toThrow('has no journal.jsonl')
    await expect(importFolder(url, join(newFolder(), 'missing'))).rejects.toThrow('does not exist')
  })
})
