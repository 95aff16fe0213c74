import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Athena, Column, QueryExecution } from '@aws-sdk/client-athena'
import type { AthenaQuery, AthenaSource, TableShape } from '@/lib/model/athena'
import { refuse } from '@/lib/model/problem'
import type { Connection } from '../connection/connection'
import { attempt, problemOf } from '../connection/errors'
import type { Service } from '../connection/services'
import { running } from './running'

const ATHENA: Service<Athena> = {
  name: 'athena',
  prefix: 'athena',
  create: async (config) => new (await import('@aws-sdk/client-athena')).Athena(config),
}

const CATALOG = 'AwsDataCatalog'
const PAGE_SIZE = 1000
const FIRST_WAIT_MS = 100
const LONGEST_WAIT_MS = 2000
const DEFAULT_TIMEOUT_MS = 30 * 60_000

type Located = AthenaSource & { region: string }

export async function getTableShape(connection: Connection, { table, region }: Located): Promise<TableShape> {
  const athena = await connection.client(ATHENA, region)
  const [DatabaseName, TableName] = table.toLowerCase().split('.')
  const missing = (): never =>
    refuse('missing', `Athena has no table ${table} in ${region}. Check its name, or give --athena-region.`)
  const { TableMetadata: found } = await athena
    .getTableMetadata({ CatalogName: CATALOG, DatabaseName, TableName })
    .catch((error: unknown) => {
      const { code, message } = problemOf(error)
      if (code === 'Metadata' && /not ?found/i.test(message)) missing()
      throw error
    })
  if (!found) return missing()
  const named = (columns: Column[] = []): TableShape['columns'] =>
    columns.map(({ Name = '', Type = '' }) => ({ name: Name.toLowerCase(), type: Type.toLowerCase() }))
  return {
    kind: found.TableType,
    columns: named(found.Columns),
    partitionKeys: named(found.PartitionKeys),
    properties: found.Parameters ?? {},
  }
}

async function start(athena: Athena, { workgroup, output }: Located, query: AthenaQuery): Promise<string> {
  const input = {
    QueryString: query.sql,
    ExecutionParameters: query.parameters,
    QueryExecutionContext: { Catalog: CATALOG },
    WorkGroup: workgroup,
    ResultConfiguration: output ? { OutputLocation: output } : undefined,
    ClientRequestToken: randomUUID(),
  }
  const { QueryExecutionId: id } = await athena.startQueryExecution(input).catch((error: unknown) => {
    const { kind, message } = problemOf(error)
    // With the same token, Athena names the query that it has begun and starts no other.
    if (kind === 'unclear') return athena.startQueryExecution(input)
    if (/no output location/i.test(message))
      refuse(
        'invalid',
        `The workgroup ${workgroup ?? 'primary'} has no place for results. Give --athena-output s3://BUCKET/PREFIX, or another --athena-workgroup.`,
      )
    throw error
  })
  return id ?? refuse('failed', 'Athena did not name the query that it began.')
}

interface QueryOptions {
  timeoutMs?: number
  onProgress?: (bytesScanned: number) => void
}

async function waitForEnd(athena: Athena, id: string, options: QueryOptions): Promise<QueryExecution> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, onProgress } = options
  const deadline = Date.now() + timeoutMs
  for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_WAIT_MS)) {
    const { QueryExecution: execution = {} } = await athena.getQueryExecution({ QueryExecutionId: id })
    // Also at the end, so that the caller knows what was paid for if the results then cannot be read.
    onProgress?.(execution.Statistics?.DataScannedInBytes ?? 0)
    if (['SUCCEEDED', 'FAILED', 'CANCELLED'].includes(execution.Status?.State ?? '')) return execution
    if (Date.now() >= deadline)
      refuse('failed', `Athena’s query ${id} had not ended after ${Math.round(timeoutMs / 60_000)} minutes.`)
    await sleep(waitMs)
  }
}

/** The first row holds the columns' names. A cell that is NULL is undefined. */
async function allRows(athena: Athena, id: string): Promise<(string | undefined)[][]> {
  const rows: (string | undefined)[][] = []
  let token: string | undefined
  do {
    const page = await athena.getQueryResults({ QueryExecutionId: id, MaxResults: PAGE_SIZE, NextToken: token })
    for (const { Data = [] } of page.ResultSet?.Rows ?? []) rows.push(Data.map((cell) => cell.VarCharValue))
    if (token && page.NextToken === token) refuse('failed', 'Athena gave the same page of results twice.')
    token = page.NextToken
  } while (token)
  return rows
}

/** Runs a query to its end. One that is given up, for whatever reason, is cancelled. */
export async function runQuery(
  connection: Connection,
  source: Located,
  query: AthenaQuery,
  options: QueryOptions = {},
): Promise<{ queryId: string; bytesScanned: number; rows: (string | undefined)[][] }> {
  const athena = await connection.client(ATHENA, source.region)
  if (running.isEnding) refuse('failed', 'IAM Deck is stopping.')
  const starting = start(athena, source, query)
  const stop = async (): Promise<void> => {
    const id = await starting.catch(() => undefined)
    if (!id) return
    await athena.stopQueryExecution({ QueryExecutionId: id }).catch((error: unknown) => {
      refuse('failed', `Athena’s query ${id} was given up, and could not be cancelled: ${problemOf(error).message}`)
    })
  }
  running.stops.add(stop)
  const { Status, Statistics } = await starting
    .then((id) => waitForEnd(athena, id, options))
    .catch(async (error: unknown) => {
      await stop()
      throw error
    })
    .finally(() => running.stops.delete(stop))

  const queryId = await starting
  // After some failures Athena queues the query again by itself. To stop one that has really ended does no harm.
  if (Status?.State === 'FAILED') await attempt(stop())
  if (Status?.State !== 'SUCCEEDED') {
    const reason = Status?.StateChangeReason ?? Status?.AthenaError?.ErrorMessage ?? 'it gave no reason.'
    refuse('failed', `Athena’s query ${queryId} ${Status?.State === 'FAILED' ? 'failed' : 'was cancelled'}: ${reason}`)
  }
  return { queryId, bytesScanned: Statistics?.DataScannedInBytes ?? 0, rows: await allRows(athena, queryId) }
}
