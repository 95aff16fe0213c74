import type { Holder } from '@/lib/model/entities'
import type { Inventory } from '@/lib/model/inventory'
import type { Catalogue } from '@/lib/policy/catalogue'
import { remembered } from '@/lib/policy/diff/memo'
import { accountOf, trustOf } from '../account'
import { inSlices } from '../slices'
import { caveatsOf } from './caveats'
import { distinct } from './grants'
import { accountIn, type Question } from './question'
import { CERTAINTIES, Judge, type Reach } from './reach'
import { targetRole } from './trust'

/** Principals who have the same access in the same way. */
export interface Cohort extends Reach {
  count: number
  /** The first of them, unless all were asked for. */
  holders: Holder[]
}

export interface WhoCan extends Pick<Inventory, 'readAt' | 'gaps'> {
  judged: number
  counts: Record<Reach['certainty'], number>
  cohorts: Cohort[]
  caveats: string[]
  /** The role whose trust policy was read, and whom else that lets in. */
  trust?: { role: string; outsiders: string[] }
}

const FIRST = { cohorts: 25, holders: 20 }

export async function whoCan(
  inventory: Inventory,
  question: Question,
  { catalogue, all }: { catalogue?: Catalogue; all?: boolean } = {},
): Promise<WhoCan> {
  await catalogue?.service(question.action.split(':')[0]!)
  const account = accountOf(inventory)
  const judge = new Judge(account, question, catalogue)
  const principals = account.principals()
  const counts = { allowed: 0, conditional: 0, unknown: 0 }
  const found = new Map<string, Cohort>()
  await inSlices(principals, (holder) => {
    const reach = judge.reachOf(account.accessOf(holder)!)
    if (!reach) return
    const cohort = remembered(found, JSON.stringify(reach), () => ({ ...reach, count: 0, holders: [] }))
    counts[reach.certainty]++
    if (cohort.count++ < FIRST.holders || all) cohort.holders.push(holder)
  })
  const largestFirst = [...found.values()].sort((a, b) => b.count - a.count)
  const cohorts = CERTAINTIES.toReversed().flatMap((certainty) =>
    largestFirst.filter((cohort) => cohort.certainty === certainty).slice(0, all ? undefined : FIRST.cohorts),
  )

  const accountId = accountIn((inventory.users[0] ?? inventory.roles[0])?.arn ?? '')
  const role = targetRole(account, question)
  const allows = (role && trustOf(role)?.policy.statements.filter(({ effect }) => effect === 'Allow')) ?? []
  const outsiders = allows
    .flatMap(({ principals: named }) => named)
    .filter(({ type, id }) => type !== 'AWS' || (accountIn(id) ?? id) !== accountId)
    .map(({ id }) => id)
  return {
    readAt: inventory.readAt,
    gaps: inventory.gaps,
    judged: principals.length,
    counts,
    cohorts,
    caveats: caveatsOf(account, question, accountId),
    trust: role && { role: role.name, outsiders: distinct(outsiders) },
  }
}
