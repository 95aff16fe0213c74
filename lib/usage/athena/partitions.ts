// Athena charges by the bytes that it scans, and only a condition on the partition keys makes it scan fewer.
import type { AthenaQuery, TableShape } from '@/lib/model/athena'
import type { Timestamp } from '@/lib/model/entities'
import { refuse } from '@/lib/model/problem'
import { isText } from './table'

const ACCOUNT = /^(aws_?|recipient_?)?account(_?id)?$/
const REGION = /^(aws_?)?region(_?name)?$/
const ORGANIZATION = /^org(ani[sz]ation)?(_?id)?$/
/** The formats whose texts sort as their dates do. */
const SORTED_DATE = /^yyyy([/-]?)MM([/-]?)dd(?:([/-]?)HH)?$/
const DATE_PARTS = ['year', 'month', 'day']

type Key = TableShape['partitionKeys'][number]

export interface Wanted {
  accountId: string
  since: Timestamp
}

/** Athena reads a parameter as SQL, so a text needs its quotes. */
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`
export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`

/** The partition keys that Athena computes from the table's properties, with one of those properties. */
function projected(
  { properties }: TableShape,
  { name }: Key,
  property: 'type' | 'format' | 'values',
): string | undefined {
  const get = (wanted: string): string | undefined =>
    Object.entries(properties).find(([key]) => key.toLowerCase() === wanted)?.[1]
  if (get('projection.enabled')?.toLowerCase() !== 'true') return undefined
  const value = get(`projection.${name}.${property}`)
  return property === 'type' ? value?.toLowerCase() : value
}

function byWholeDate(shape: TableShape, key: Key, [year, month, day]: string[]): AthenaQuery[] {
  if (key.type === 'date')
    return [{ sql: `${quoted(key.name)} >= CAST(? AS date)`, parameters: [literal(`${year}-${month}-${day}`)] }]
  const format = SORTED_DATE.exec(projected(shape, key, 'format') ?? '')
  if (!format || !isText(key.type)) return []
  const hour = format[3] === undefined ? '' : `${format[3]}00`
  const first = `${year}${format[1]}${month}${format[2]}${day}${hour}`
  return [{ sql: `${quoted(key.name)} >= ?`, parameters: [literal(first)] }]
}

/** As numbers, because one table has the month `03` and another `3`. */
function byDateParts(keys: Key[], date: string[]): AthenaQuery[] {
  const found = DATE_PARTS.map((part) => keys.find(({ name }) => name === part))
  const parts = found.slice(0, [...found, undefined].indexOf(undefined)) as Key[]
  // A `day` that is a whole date, or a year with only an unknown key beneath it, is not this scheme.
  const [year] = parts
  if (!year || parts.length < 2) return []
  const number = parts
    .map(({ name }, at) => `CAST(${quoted(name)} AS integer) * ${100 ** (parts.length - 1 - at)}`)
    .join(' + ')
  return [
    // A plain comparison also lets the catalogue leave out the earlier years.
    { sql: '"year" >= ?', parameters: [isText(year.type) ? literal(date[0]!) : date[0]!] },
    { sql: `${number} >= ?`, parameters: [date.slice(0, parts.length).join('')] },
  ]
}

/** The conditions that keep a query to the account's partitions of the period. */
export function partitionLimits(
  table: string,
  shape: TableShape,
  { accountId, since }: Wanted,
): { byDate: AthenaQuery[]; byAccount: AthenaQuery[] } {
  const keys = shape.partitionKeys
  // A partition's day is that of delivery, which can be long after the event, so there is no last day.
  // As with files, one day before the first allows for clocks that differ.
  const date = new Date(Date.parse(since) - 86_400_000).toISOString().slice(0, 10).split('-')
  const whole = keys.flatMap((key) => byWholeDate(shape, key, date))
  const byDate = whole.length > 0 ? whole : byDateParts(keys, date)
  const others = keys.filter(({ name }) => !ACCOUNT.test(name))

  const injected = others.find((key) => projected(shape, key, 'type') === 'injected')
  if (injected)
    refuse(
      'invalid',
      `${table} can be queried only for given values of ${injected.name}, which is an injected partition key. Project it as an enum or a date.`,
    )
  const unknown = others.filter(({ name }) => !REGION.test(name) && !ORGANIZATION.test(name))
  if (byDate.length === 0 && unknown.length > 0)
    refuse(
      'invalid',
      `${table} is partitioned by ${unknown.map(({ name }) => name).join(', ')} in a way that IAM Deck cannot limit to a period, so nothing was scanned. ` +
        'It understands year, month and day, a key of the type date, and a projected date such as yyyy/MM/dd.',
    )
  const byAccount = keys
    .filter(({ name }) => ACCOUNT.test(name))
    .map(({ name, type }) => ({
      sql: `${quoted(name)} = ${isText(type) ? '?' : 'CAST(? AS bigint)'}`,
      parameters: [literal(accountId)],
    }))
  return { byDate, byAccount }
}

/**
 * How a table that is partitioned by region may lack some of the trail's events. A day that is missing altogether shows
 * in the answer, but a missing region looks like a quiet one. `regions` are those that every account has.
 */
export function regionsLeftOut(table: string, shape: TableShape, regions: readonly string[]): string | undefined {
  const key = shape.partitionKeys.find(({ name }) => REGION.test(name))
  if (!key) return undefined
  const listed = projected(shape, key, 'values')
    ?.trim()
    .split(/\s*,\s*/)
  if (!listed) return `${table} is not projected, so some regions’ partitions may never have been added to it.`
  const missing = regions.filter((region) => !listed.includes(region))
  const others = missing.length > 3 ? ` and ${missing.length - 3} more` : ''
  return missing.length > 0
    ? `${table} leaves out the events of ${missing.slice(0, 3).join(', ')}${others}.`
    : undefined
}
