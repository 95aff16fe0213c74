// An attachment or a membership cannot carry a condition. So a grant with an end time is a copy of the documents, in
// which every statement stops at that time. Nothing is kept outside IAM: a copy is known by its name and its statements.
import type { Timestamp } from './entities'
import type { InlinePolicy } from './inventory'

export const END_OPERATOR = 'DateLessThan'
export const END_KEY = 'aws:CurrentTime'
/** Of the copies that are too large to be inline. */
export const COPY_PATH = '/temporary/'

/** What was copied. */
export interface GrantSource {
  type: 'policy' | 'group'
  name: string
}

/** One document of a grant. A managed one has an ARN. */
export interface GrantCopy extends InlinePolicy {
  arn?: string
}

export interface TemporaryGrant {
  source: GrantSource
  until: Timestamp
  copies: GrantCopy[]
}

const COPY_NAME = /^Temporary\d*-(policy|group)-(.+)$/
const WHOLE_SECOND = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/
/** Leaves room for the prefix and a holder's id in IAM's 128 characters. */
const LONGEST_SOURCE = 80

/** The parts of a large copy are numbered. A managed copy ends in its holder's id, as its name must be the account's only one. */
export function copyName({ type, name }: GrantSource, index: number, holderId?: string): string {
  const suffix = holderId ? `-${holderId.replace(/\W/g, '').slice(-24)}` : ''
  return `Temporary${index > 0 ? index + 1 : ''}-${type}-${name.slice(0, LONGEST_SOURCE)}${suffix}`
}

export const isCopyName = (name: string): boolean => COPY_NAME.test(name)
export const isCopyArn = (arn: string): boolean => arn.includes(`:policy${COPY_PATH}Temporary`)

export const toWholeSecond = (time: number): Timestamp => new Date(time).toISOString().replace(/\.\d+Z$/, 'Z')

/** Such as "2031-01-02 17:30 UTC". */
export const inUtc = (time: Timestamp): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`

export const describeSource = ({ type, name }: GrantSource): string =>
  type === 'group' ? `the policies of group ${name}` : name

/** When a copy ends. Undefined for any other policy, and for a copy in which an edit has left a statement without it. */
export function endOf({ name, document, arn }: GrantCopy): Timestamp | undefined {
  if (!isCopyName(name) || (arn !== undefined && !isCopyArn(arn))) return undefined
  try {
    type Statement = { Condition?: Record<string, Record<string, unknown> | undefined> }
    const statements = [(JSON.parse(document) as { Statement: Statement | Statement[] }).Statement].flat()
    const [end, ...others] = new Set(statements.map(({ Condition }) => Condition?.[END_OPERATOR]?.[END_KEY]))
    const isTime = typeof end === 'string' && WHOLE_SECOND.test(end) && !Number.isNaN(Date.parse(end))
    return isTime && others.length === 0 ? end : undefined
  } catch {
    return undefined
  }
}

export function hasEnded(policy: GrantCopy, now: Timestamp): boolean {
  const end = endOf(policy)
  return end !== undefined && Date.parse(end) <= Date.parse(now)
}

/**
 * The grants among one holder's policies, the first to end first. A change that stopped halfway can leave parts with
 * different ends. They stay one grant, with the latest, so that no Allow is extended without its Deny.
 */
export function grantsAmong(policies: readonly GrantCopy[]): TemporaryGrant[] {
  const grants = new Map<string, TemporaryGrant>()
  for (const { name, document, arn } of policies) {
    const until = endOf({ name, document, arn })
    if (!until) continue
    const [, type, rest] = COPY_NAME.exec(name)!
    const source = { type, name: arn ? rest!.replace(/-\w+$/, '') : rest } as GrantSource
    const key = `${type} ${source.name}`
    if (!grants.has(key)) grants.set(key, { source, until, copies: [] })
    const grant = grants.get(key)!
    grant.copies.push({ name, document, arn })
    if (until > grant.until) grant.until = until
  }
  return [...grants.values()].sort((a, b) => a.until.localeCompare(b.until))
}
