import type { Timestamp } from './entities'

/** A table in Athena that holds a CloudTrail trail, and how to query it. */
export interface AthenaSource {
  /** DATABASE.TABLE */
  table: string
  workgroup?: string
  /** Where Athena writes its results, unless the workgroup says so. */
  output?: string
  region?: string
}

/** The form of each setting, and how to say it. A table's name becomes part of a query, so it can hold no quote. */
export const ATHENA_FORMS = {
  table: [/^[\w-]{1,255}\.[\w-]{1,255}$/, 'DATABASE.TABLE, in letters, digits, underscores and hyphens'],
  workgroup: [/^[\w.-]{1,128}$/, 'the name of a workgroup'],
  output: [/^s3:\/\/[\w.-]{3,255}(\/.*)?$/, 'of the form s3://BUCKET/PREFIX'],
  region: [/^[a-z]+(-[a-z]+)+-\d+$/, 'a region such as eu-west-1'],
} as const

/** What Athena's catalogue says of a table. Types are written as in Hive, such as `struct<arn:string>`. */
export interface TableShape {
  kind?: string
  columns: { name: string; type: string }[]
  partitionKeys: { name: string; type: string }[]
  properties: Record<string, string>
}

export interface AthenaQuery {
  sql: string
  /** SQL literals, one for each question mark. */
  parameters: string[]
}

/** The query that an answer came from. */
export interface AthenaScan {
  table: string
  queryId: string
  askedAt: Timestamp
  /** What that query scanned, and was charged for. */
  bytesScanned: number
}

const UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB']

export function describeBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1)
  return `${Number((bytes / 1000 ** power).toFixed(1))} ${UNITS[power]}`
}

/** For a command. `wasKept` if an earlier run paid for the answer. */
export function describeScan({
  table,
  bytesScanned,
  askedAt,
  queryId,
  wasKept,
}: AthenaScan & { wasKept: boolean }): string {
  const scanned = `scanned ${describeBytes(bytesScanned)} of ${table}`
  return wasKept
    ? `Nothing was scanned: this answer was kept from ${askedAt.slice(0, 16).replace('T', ' ')} UTC, when Athena ${scanned}.`
    : `Athena ${scanned} (query ${queryId}).`
}
