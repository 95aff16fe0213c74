import type { Timestamp } from '@/lib/model/entities'
import { END_KEY, END_OPERATOR } from '@/lib/model/temporary'
import { Policy, policySize, shrinkPolicy } from '@/lib/policy'
import { readMoment } from '@/lib/policy/evaluate/values'

type Condition = Record<string, Record<string, unknown>>
interface Statement {
  Sid?: string
  Effect?: string
  Condition?: Condition
}

const VERSION = '2012-10-17'

/** Every request has a time, so this means the same as the plain operator. */
const OWN_END_OPERATOR = `${END_OPERATOR}IfExists`

/** Numbers become strings, which IAM reads alike, so that 1.0 or a long id keeps its digits. */
function parse(document: string): { Version?: string; Statement: Statement[] } {
  const quoted = document.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, (all, number) => (number ? `"${all}"` : all))
  const policy = JSON.parse(quoted) as { Statement: Statement | Statement[] }
  return { ...policy, Statement: [policy.Statement].flat() }
}

const write = (Statement: Statement[]): string => JSON.stringify({ Version: VERSION, Statement }, null, 2)

/** Under the older version, `${` begins no variable. Under the present one, `${$}` stands for the dollar sign. */
function withoutVariables<Value>(value: Value): Value {
  const escaped = (_: string, item: unknown): unknown =>
    typeof item === 'string' ? item.replaceAll('${', () => '${$}{') : item
  return JSON.parse(JSON.stringify(value, escaped)) as Value
}

/** One document that means what these do together, in the only version that a managed policy may have. */
export function joined(documents: readonly string[]): string {
  const statements = documents
    .map(parse)
    .flatMap(({ Version, Statement }) => (Version === VERSION ? Statement : withoutVariables(Statement)))
  const isFirst = ({ Sid }: Statement, at: number): boolean => statements.findIndex((one) => one.Sid === Sid) === at
  return write(statements.map((one, at) => (isFirst(one, at) ? one : { ...one, Sid: undefined })))
}

function withConditions(document: string, change: (condition: Condition) => Condition): string {
  const policy = parse(document)
  const Statement = policy.Statement.map((one) => ({ ...one, Condition: change(one.Condition ?? {}) }))
  return JSON.stringify({ ...policy, Statement }, null, 2)
}

const withClause = (condition: Condition, operator: string, value: unknown): Condition => ({
  ...condition,
  [operator]: { ...condition[operator], [END_KEY]: value },
})

/** One of several values is enough, so the latest counts. One that is no time never holds. */
const lastOf = (values: unknown): number =>
  Math.max(
    -Number.MAX_VALUE,
    ...[values].flat().flatMap((value) => [readMoment(String(value))].filter(Number.isFinite)),
  )

/**
 * A copy that means what the document means before `until`, and nothing from then on. A Deny ends too, or it would go
 * on limiting what else its holder has. An end that a statement has already moves to another operator. Both must hold,
 * so the earlier wins, and extending the grant cannot carry the statement past its own end.
 */
export function withEnd(document: string, until: Timestamp): string {
  return withConditions(document, (condition) => {
    const ownEnds: unknown[] = []
    let rest: Condition = {}
    for (const [operator, clauses] of Object.entries(condition)) {
      for (const [key, values] of Object.entries(clauses)) {
        const isEnd = [END_OPERATOR, OWN_END_OPERATOR].includes(operator) && key.toLowerCase() === END_KEY.toLowerCase()
        if (isEnd) ownEnds.push(values)
        else rest[operator] = { ...rest[operator], [key]: values }
      }
    }
    const [earliest] = ownEnds.sort((a, b) => lastOf(a) - lastOf(b))
    if (earliest !== undefined) rest = withClause(rest, OWN_END_OPERATOR, earliest)
    return withClause(rest, END_OPERATOR, until)
  })
}

/** For a document that `withEnd` wrote. */
export const withEndMoved = (copy: string, until: Timestamp): string =>
  withConditions(copy, (condition) => withClause(condition, END_OPERATOR, until))

/**
 * The fewest documents of `limit` characters that together mean exactly what this one does, or why there are none.
 * No Allow comes in an earlier one than a Deny.
 */
export function inParts(document: string, limit: number): { parts: string[] } | { obstacle: string } {
  if (policySize(document) <= limit) return { parts: [document] }
  const { policies, obstacle } = shrinkPolicy(Policy.fromJson(document), { type: 'identity', limit, deniesFirst: true })
  return obstacle ? { obstacle } : { parts: policies.map((policy) => write(parse(policy.toJson()).Statement)) }
}

/** A set that stops halfway must not have granted what one of the other documents denies. */
export function deniesFirst<Item extends { document: string }>(items: readonly Item[]): Item[] {
  const rank = ({ document }: Item): number => {
    const effects = parse(document).Statement.map(({ Effect }) => Effect)
    return Number(effects.includes('Allow')) - Number(effects.includes('Deny'))
  }
  return items.toSorted((a, b) => rank(a) - rank(b))
}
