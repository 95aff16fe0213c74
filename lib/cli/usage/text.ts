import { describeScan } from '@/lib/model/athena'
import type { Timestamp } from '@/lib/model/entities'
import type { RecordedKey } from '@/lib/model/trail'
import type { LastAccessed } from '@/lib/model/usage'
import { count } from '@/lib/model/words'
import type { PrincipalReport, UsageReport } from '@/lib/usage/report'
import type { Gathered } from './types'

const CALLERS_SHOWN = 10

const minute = (time: Timestamp | null | undefined): string => time?.slice(0, 16).replace('T', ' ') ?? ''
const NUMBER = new Intl.NumberFormat('en')

/** Numbers stand to the right. The last column is not padded, so it can hold a long text. */
function table(indent: string, heading: string[], rows: (string | number)[][]): string[] {
  if (rows.length === 0) return []
  const lines = [
    heading,
    ...rows.map((row) => row.map((cell) => (typeof cell === 'number' ? NUMBER.format(cell) : cell))),
  ]
  const widths = heading.map((_, column) => lines.reduce((most, cells) => Math.max(most, cells[column]!.length), 0))
  const pad = (cell: string, column: number): string =>
    typeof rows[0]![column] === 'number' ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!)
  return lines.map((cells) => (indent + cells.map(pad).join('  ')).trimEnd())
}

function keyLines({ id, count: calls, lastAt, callers, hasMoreCallers }: RecordedKey): string[] {
  const rows = callers
    .slice(0, CALLERS_SHOWN)
    .map((it) => [it.address, it.count, it.denied, minute(it.lastAt), it.agent])
  const more = hasMoreCallers ? 'other callers' : count(callers.length - rows.length, 'earlier caller')
  return [
    `  Key ${id}: ${count(calls, 'call')}, last used ${minute(lastAt)}`,
    ...table('    ', ['Address', 'Calls', 'Refused', 'Latest', 'Program'], rows),
    ...(hasMoreCallers || callers.length > rows.length ? [`    and ${more}`] : []),
  ]
}

function principalLines({ arn, id, actions, keys }: PrincipalReport, hasNamesake: boolean): string[] {
  const rows = actions.map((it) => [it.action, it.count, it.denied, minute(it.lastAt)])
  return [
    hasNamesake ? `${arn} (${id ?? 'id not recorded'})` : arn,
    ...table('  ', ['Action', 'Calls', 'Refused', 'Last used'], rows),
    ...keys.flatMap(keyLines),
    '',
  ]
}

function lastAccessedLines({ completedAt, services }: LastAccessed): string[] {
  const used = services.filter(({ lastAt }) => lastAt)
  const rows = used.flatMap(({ prefix, lastAt, actions }) => [
    [prefix, minute(lastAt)],
    ...actions.filter((action) => action.lastAt).map((action) => [`  ${prefix}:${action.name}`, minute(action.lastAt)]),
  ])
  return [
    `IAM’s last-accessed report of ${minute(completedAt)}, which counts refused attempts too`,
    ...table('  ', ['Service or action', 'Last attempt'], rows),
    `  No attempt is known for ${services.length - used.length} of ${count(services.length, 'allowed service')}.`,
    '',
  ]
}

export function usageLines(
  { from, to, events, principals, unmapped, unreadable }: UsageReport,
  { lastAccessed, athena, notes, principal }: Omit<Gathered, 'summary'> & { principal?: string },
): string[] {
  // They are in the order of their ARNs.
  const hasNamesake = (arn: string, at: number): boolean => [at - 1, at + 1].some((it) => principals[it]?.arn === arn)
  const unmappedRows = unmapped.map((it) => [it.source, it.name, it.count])
  return [
    ...principals.flatMap((one, at) => principalLines(one, hasNamesake(one.arn, at))),
    ...(lastAccessed ? lastAccessedLines(lastAccessed) : []),
    ...(unmapped.length > 0
      ? ['Events that stand for no known action', ...table('  ', ['Source', 'Event', 'Calls'], unmappedRows), '']
      : []),
    events > 0 ? `${count(events, 'event')} from ${minute(from)} to ${minute(to)}. Times are in UTC.` : 'No events.',
    ...(principal && events > 0 && principals.length === 0 ? [`None of them is a call by ${principal}.`] : []),
    ...(athena ? [describeScan(athena) + (athena.wasKept ? ' --no-cache asks again.' : '')] : []),
    ...notes,
    ...(unreadable.length > 0 ? [`The period has a gap: ${count(unreadable.length, 'file')} could not be read.`] : []),
    ...unreadable.map(({ file, message }) => `  ${file}: ${message}`),
  ]
}
