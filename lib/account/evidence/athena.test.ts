import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { runQuery } from '@/lib/aws/athena/queries'
import { running, stopQueries } from '@/lib/aws/athena/running'
import { defaultRegionsOf } from '@/lib/aws/connection/regions'
import { callsRow, HEADER } from '@/lib/usage/athena/testing/results'
import { metadataOf, PROJECTION, tableOf } from '@/lib/usage/athena/testing/tables'
import { basisOf } from '@/lib/usage/basis'
import { scanTrail } from '@/lib/usage/read/scan'
import { askAthena } from './athena'
import { Refusal, scriptedAws, type Script } from './testing/scripted-aws'
import { TrailReading } from './trail-reading'

const source = { table: 'logs.trail', region: 'eu-west-1' }
const since = '2025-01-01T00:00:00.000Z'
const query = { sql: 'SELECT 1', parameters: [] }
const inState = (State: string, StateChangeReason?: string) => () => ({
  QueryExecution: { Status: { State, StateChangeReason }, Statistics: { DataScannedInBytes: 2e12 } },
})

const athena = (more: Script = {}) =>
  scriptedAws({
    GetTableMetadata: () => metadataOf(tableOf('timestamp', PROJECTION)),
    StartQueryExecution: () => ({ QueryExecutionId: 'q1' }),
    GetQueryExecution: inState('SUCCEEDED'),
    StopQueryExecution: () => ({}),
    GetQueryResults: ({ NextToken }) =>
      NextToken
        ? { ResultSet: { Rows: [callsRow('ListBuckets', 3, { error_code: 'AccessDenied' })] } }
        : { ResultSet: { Rows: [HEADER, callsRow('ListBuckets', 5e9)] }, NextToken: 'more' },
    ...more,
  })

it('sums every page, and keeps the answer for its table and period for twelve hours', async () => {
  const { connection, callsOf } = await athena()
  const cacheFolder = mkdtempSync(join(homedir(), 'athena-'))
  const ask = (table = source.table, more = {}) =>
    askAthena(connection, { ...source, table }, { since, cacheFolder, ...more })
  const { answer } = await ask()
  expect(answer.scan.bytesScanned).toBe(2e12)
  expect(answer.summary).toMatchObject({
    events: 5e9 + 3,
    principals: [{ groups: [{ name: 'ListBuckets', count: 5e9, denied: 3 }], keys: [{ count: 5e9 }] }],
  })
  expect(await ask()).toEqual({ answer, wasKept: true })
  expect(callsOf('StartQueryExecution')).toMatchObject([{ region: 'eu-west-1' }])

  writeFileSync(join(cacheFolder, readdirSync(cacheFolder)[0]), 'damaged')
  expect((await ask()).wasKept).toBe(false)
  expect((await ask('logs.other')).wasKept).toBe(false)
  expect((await ask(source.table, { since: '2025-02-01T00:00:00.000Z' })).wasKept).toBe(false)
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 13 * 3_600_000 })
  onTestFinished(() => void vi.useRealTimers())
  expect((await ask()).wasKept).toBe(false)
})

it.each<[Script, string]>([
  [
    { GetTableMetadata: () => new Refusal(400, 'Metadata', {}, 'Table trail not found.') },
    'no table logs.trail in eu-west-1',
  ],
  [
    { StartQueryExecution: () => new Refusal(400, 'InvalidRequest', {}, 'No output location provided.') },
    '--athena-output',
  ],
  [{ StartQueryExecution: () => new Refusal(400, 'AccessDenied') }, 'is refused athena:StartQueryExecution'],
  [{ GetQueryExecution: inState('FAILED', 'Permission denied on S3 path') }, 'q1 failed: Permission denied on S3 path'],
  [{ GetQueryResults: () => ({ ResultSet: { Rows: [callsRow('ListBuckets', 1)] } }) }, 'columns that were asked for'],
])('tells in one line why there is no answer: %#', async (script, note) => {
  const reading = new TrailReading([source.table], source)
  await reading.update((await athena(script)).connection, { scanTrail })
  expect(reading.trail).toBeUndefined()
  expect(reading.notes).toEqual([expect.stringContaining(note)])
})

it('scans nothing when the console reads the account again', async () => {
  const { connection, callsOf } = await athena()
  const reading = new TrailReading([source.table], source)
  await reading.update(connection, { scanTrail })
  connection.memory.refresh()
  await reading.update(connection, { scanTrail })
  expect(reading.trail?.athena).toMatchObject({ bytesScanned: 2e12 })
  expect(callsOf('StartQueryExecution')).toHaveLength(1)
})

it('does not soon pay again for a query whose results cannot be read', async () => {
  const { connection, callsOf } = await athena({ GetQueryResults: () => new Refusal(400, 'AccessDenied') })
  await connection.identity()
  const reading = new TrailReading([source.table], source)
  await reading.update(connection, { scanTrail })
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 })
  onTestFinished(() => void vi.useRealTimers())
  await reading.update(connection, { scanTrail })
  expect(callsOf('StartQueryExecution')).toHaveLength(1)
})

it('asks again about a table that had no files', async () => {
  const { connection } = await athena({
    GetQueryExecution: () => ({ QueryExecution: { Status: { State: 'SUCCEEDED' } } }),
    GetQueryResults: () => ({ ResultSet: { Rows: [HEADER] } }),
  })
  const { answer: earlier } = await askAthena(connection, source, { since })
  expect((await askAthena(connection, source, { since, earlier })).wasKept).toBe(false)
})

const inRegions = (regions: string[]) =>
  tableOf('region timestamp', { ...PROJECTION, 'projection.region.values': regions.join(', ') })

it.each([
  [inRegions(defaultRegionsOf('aws')), undefined],
  [
    inRegions(['us-east-1', 'us-west-2', 'eu-west-1']),
    'leaves out the events of us-east-2, us-west-1, ca-central-1 and 11',
  ],
  [tableOf('account region year month day'), 'may never have been added'],
])('does not take the regions or days that a table lacks for quiet ones: %#', async (shape, gap) => {
  const Rows = ['us-east-1', 'us-west-2', 'eu-west-1'].map((event_region) =>
    callsRow('ListBuckets', 1, { event_region }),
  )
  const { connection } = await athena({
    GetTableMetadata: () => metadataOf(shape),
    GetQueryResults: () => ({ ResultSet: { Rows: [HEADER, ...Rows] } }),
  })
  const reading = new TrailReading([source.table], source)
  await reading.update(connection, { scanTrail })
  const { trail, notes } = reading
  const basis = basisOf({ trail, notes, now: new Date().toISOString(), lastAccessed: new Map() })
  expect(basis.gap).toEqual(gap && expect.stringContaining(gap))
  expect(notes).toEqual([expect.stringMatching(/has no events on 8[89] days of the period/)])
  // A rotation would wait for this for ever.
  expect(trail?.gap).toBeUndefined()
})

it('stops a failed query, which Athena may otherwise queue again', async () => {
  const { connection, callsOf } = await athena({ GetQueryExecution: inState('FAILED', 'Internal error') })
  await expect(runQuery(connection, source, query)).rejects.toThrow('failed: Internal error')
  expect(callsOf('StopQueryExecution')).toHaveLength(1)
})

it('starts no second query when the reply to the first is lost', async () => {
  const replies = ['break off', { QueryExecutionId: 'q1' }]
  const { connection, callsOf } = await athena({ StartQueryExecution: () => replies.shift() })
  await runQuery(connection, source, query)
  const [first, second] = callsOf('StartQueryExecution')
  expect(second.input).toEqual({ ...first.input, ClientRequestToken: expect.any(String) })
})

it('cancels a query that takes too long', async () => {
  const { connection, callsOf } = await athena({ GetQueryExecution: inState('RUNNING') })
  await expect(runQuery(connection, source, query, { timeoutMs: 0 })).rejects.toThrow('had not ended')
  expect(callsOf('StopQueryExecution')).toMatchObject([{ input: { QueryExecutionId: 'q1' } }])
})

it('cancels a query whose start is still unanswered when the process ends', async () => {
  onTestFinished(() => void (running.isEnding = false))
  let stopping: Promise<void> | undefined
  const { connection, callsOf } = await athena({
    StartQueryExecution: () => ((stopping = stopQueries()), { QueryExecutionId: 'q1' }),
    GetQueryExecution: inState('CANCELLED'),
  })
  await expect(runQuery(connection, source, query)).rejects.toThrow('was cancelled')
  await stopping
  expect(callsOf('StopQueryExecution')).toHaveLength(1)
  await expect(runQuery(connection, source, query)).rejects.toThrow('is stopping')
})
