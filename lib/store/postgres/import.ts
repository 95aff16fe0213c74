// Copies a data folder into the database, in one transaction. The folder is only read.
import { createReadStream } from 'node:fs'
import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { keyOfAccount } from '@/lib/model/journal'
import { refuse } from '@/lib/model/problem'
import { parseLine } from '../journal-line'
import { Database } from './database'
import { toColumn } from './schema'
import type { Session } from './session'

const JOURNAL = 'journal.jsonl'
const STATEMENT_MS = 10 * 60_000
const BATCH_LINES = 1000
const BATCH_CHARACTERS = 4_000_000
/** An index takes rows of about 2,700 bytes. */
const MOST_KEY_BYTES = 2400
/** Keeps a position within what a number holds exactly. */
const LATEST_MS = Date.UTC(2200, 0)

interface ImportReport {
  entries: { read: number; added: number }
  /** `kept`: the database has a different value or a deletion that is newer. `removed`: gone from the folder. */
  records: { read: number; written: number; kept: number; removed: number }
  damaged: { file: string; line?: number; reason: string }[]
}

const isTooLong = (...columns: string[]): boolean => Buffer.byteLength(columns.join('')) > MOST_KEY_BYTES

/** These files begin with an ASCII character, so UTF-16 shows even without its mark. */
const encodingOf = ([first, second]: Buffer): string =>
  first === 0xff || (first && second === 0) ? 'utf-16le' : first === 0xfe || (!first && second) ? 'utf-16be' : 'utf-8'

/** An editor may have saved the file again, as UTF-16 or with other line ends. */
async function* linesOf(file: string): AsyncIterable<string> {
  let decoder: TextDecoder | undefined
  let [unfinished, wasCr] = ['', false]
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    const text = (decoder ??= new TextDecoder(encodingOf(chunk))).decode(chunk, { stream: true })
    const lines = (wasCr ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/)
    wasCr = text.endsWith('\r')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop()!
    yield* lines
  }
  yield unfinished + (decoder?.decode() ?? '')
}

function faultOf(line: string): string {
  try {
    JSON.parse(line)
    return 'It is JSON, but not an intent or an outcome of version 1.'
  } catch {
    return 'It is cut short, or is not JSON. A journal has one whole object on each line.'
  }
}

/** The journal goes here first, because an entry's lines may be far apart, and the whole larger than memory. */
const LINES = `create temporary table lines
  (number integer, id text, body text, account text, position bigint, ended_at text) on commit drop`

async function stageJournal(session: Session, file: string, { damaged }: ImportReport): Promise<void> {
  let batch: unknown[][] = []
  let [number, position, characters] = [0, 0, 0]
  async function flush(): Promise<void> {
    const columns = Array.from({ length: 6 }, (_, column) => batch.map((row) => row[column]))
    const arrays = '$1::integer[], $2::text[], $3::text[], $4::text[], $5::bigint[], $6::text[]'
    await session.query(`insert into lines select * from unnest(${arrays})`, columns)
    batch = []
    characters = 0
  }
  for await (const text of linesOf(file)) {
    number++
    if (!text.trim()) continue
    const line = parseLine(text)
    const account = line?.type === 'intent' ? toColumn(keyOfAccount(line.account)) : ''
    if (!line || isTooLong(account, toColumn(line.id))) {
      damaged.push({ file: JOURNAL, line: number, reason: line ? 'Its id or its account is too long.' : faultOf(text) })
      continue
    }
    const row = [number, toColumn(line.id), JSON.stringify({ ...line, type: undefined })]
    if (line.type === 'intent') {
      // By its time, but never before the line above it: a file's own order is surer than its clock.
      position = Math.max(position + 1, Math.min(Date.parse(line.at) || 0, LATEST_MS) * 1000)
      batch.push([...row, account, position, null])
    } else batch.push([...row, null, null, toColumn(String(line.endedAt ?? ''))])
    characters += text.length
    if (batch.length >= BATCH_LINES || characters > BATCH_CHARACTERS) await flush()
  }
  await flush()
  await session.query('analyze lines')
}

async function importJournal(session: Session, file: string, report: ImportReport): Promise<void> {
  await stageJournal(session, file, report)
  const [counts] = await session.query<ImportReport['entries']>(`
    with intents as (select distinct on (id) * from lines where account is not null order by id, number),
    added as (
      insert into iamdeck_journal (id, account, position, intent) select id, account, position, body from intents
      on conflict do nothing returning 1)
    select (select count(*) from intents)::integer as read, (select count(*) from added)::integer as added`)
  report.entries = counts!
  await session.query(`
    update iamdeck_journal entry set outcome = latest.body, ended_at = latest.ended_at
    from (select distinct on (id) * from lines where account is null order by id, number desc) latest
    where entry.id = latest.id and (entry.ended_at is null or entry.ended_at < latest.ended_at)`)
  const orphans = await session.query<{ number: number }>(`
    select number from lines where not exists (select from iamdeck_journal entry where entry.id = lines.id)`)
  for (const { number } of orphans)
    report.damaged.push({
      file: JOURNAL,
      line: number,
      reason: 'It is the outcome of a change whose intent is missing.',
    })
  report.damaged.sort((a, b) => a.line! - b.line!)
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

async function readRecords(file: string): Promise<{ account: string; key: string; value: string }[] | undefined> {
  let text = ''
  for await (const line of linesOf(file)) text += `${line}\n`
  let stored
  try {
    stored = JSON.parse(text)
  } catch {
    return undefined
  }
  if (stored?.version !== 1 || !isObject(stored.accounts) || !Object.values(stored.accounts).every(isObject))
    return undefined
  return Object.entries<object>(stored.accounts).flatMap(([account, records]) =>
    Object.entries(records).map(([key, value]) => ({
      account: toColumn(account),
      key: toColumn(key),
      value: JSON.stringify(value),
    })),
  )
}

/** What a console wrote or deleted in the database always stays. Between folders, the file that was saved last wins. */
async function importRecords(session: Session, folder: string, name: string, report: ImportReport): Promise<void> {
  const all = await readRecords(join(folder, name))
  if (!all) return void report.damaged.push({ file: name, reason: 'It is not a version 1 file of records.' })
  const records = all.filter(({ account, key }) => !isTooLong(account, key))
  if (records.length < all.length) report.damaged.push({ file: name, reason: 'The key of a record is too long.' })
  const values = [
    toColumn(name.replace(/\.json$/, '')),
    ...(['account', 'key', 'value'] as const).map((column) => records.map((record) => record[column])),
  ]
  const given = 'unnest($2::text[], $3::text[], $4::text[]) as given (account, key, value)'
  async function countDifferent(): Promise<number> {
    const sql = `select count(*)::integer from ${given} where not exists (select from iamdeck_records stored
      where (stored.account, stored.kind, stored.key, stored.value) = (given.account, $1, given.key, given.value))`
    return (await session.query<{ count: number }>(sql, values))[0]!.count
  }
  const different = await countDifferent()
  const withTime = [...values, (await stat(join(folder, name))).mtime]
  await session.query(
    `insert into iamdeck_records as old (kind, account, key, value, file_saved_at, source)
     select $1::text, account, key, value, $5::timestamptz,
       (select id from lines where account is not null order by number desc limit 1) from ${given}
     on conflict (account, kind, key) do update
       set value = excluded.value, file_saved_at = excluded.file_saved_at, source = excluded.source
     where old.file_saved_at < excluded.file_saved_at`,
    withTime,
  )
  // A folder may be used further after a trial import. Its path does not tell it from another replica's, but its journal
  // does: only the same folder holds the entry that was its last one then.
  const removed = await session.query(
    `update iamdeck_records stored set value = null, file_saved_at = $5
     where kind = $1 and value is not null and file_saved_at < $5 and source in (select id from lines)
       and not exists (select from ${given} where (given.account, given.key) = (stored.account, stored.key))
     returning 1`,
    withTime,
  )
  report.records.removed += removed.length
  const kept = await countDifferent()
  report.records.read += records.length
  report.records.written += different - kept
  report.records.kept += kept
}

export async function importFolder(url: string, folder: string): Promise<ImportReport & { location: string }> {
  const database = new Database(url, STATEMENT_MS)
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) =>
    refuse(
      'missing',
      `Cannot read the data folder ${folder}: ${error.code === 'ENOENT' ? 'it does not exist' : error.message}.`,
    ),
  )
  // The sandbox's own state is no part of the store, and holds its keys.
  const recordFiles = names.filter((name) => /^[a-z-]+\.json$/.test(name) && name !== 'sandbox.json').sort()
  if (!names.includes(JOURNAL) && recordFiles.length === 0)
    refuse('missing', `${folder} has no ${JOURNAL} and no records. Name a data folder with --data-dir.`)

  const report: ImportReport = {
    entries: { read: 0, added: 0 },
    records: { read: 0, written: 0, kept: 0, removed: 0 },
    damaged: [],
  }
  try {
    const session = await database.session()
    await session.query('begin isolation level read committed')
    await session.query('select pg_advisory_xact_lock($1)', [session.keyOf('import')])
    await session.query(LINES)
    if (names.includes(JOURNAL)) await importJournal(session, join(folder, JOURNAL), report)
    for (const name of recordFiles) await importRecords(session, folder, name, report)
    await session.query('commit')
  } finally {
    await database.close()
  }
  return { location: database.address.location, ...report }
}
