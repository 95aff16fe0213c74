import type { Holdings, RequestContext } from '@/lib/policy'
import type { Catalogue } from '@/lib/policy/catalogue'
import { AccessComparer } from '@/lib/policy/diff/comparer'
import { remembered } from '@/lib/policy/diff/memo'
import type { Comparison } from '@/lib/policy/diff/types'
import { Naming } from '@/lib/policy/evaluate/caller'
import { trustOf, type Access, type Account } from '../account'
import { distinct, grantorsOf, mayTake, openingOf, originsOf, type Opening, type Origin } from './grants'
import { contextOf, type Question } from './question'
import { ALLOW_ALL, targetRole, TrustViews } from './trust'

/** From least to most access. */
export const CERTAINTIES = ['unknown', 'conditional', 'allowed'] as const

/** How far someone can take an action, whatever the condition keys that nobody supplied. */
export interface Reach {
  certainty: (typeof CERTAINTIES)[number]
  openings: Opening[]
  origins: Origin[]
  /** Why it is unknown. */
  doubt?: string
}

/** What a comparison means for all the principals that share it. */
interface Reading {
  reach: Omit<Reach, 'origins'>
  grantors: ReturnType<typeof grantorsOf>
}

const unknown = (doubt: string): Reach => ({ certainty: 'unknown', openings: [], origins: [], doubt })
const rank = ({ certainty }: Reach): number => CERTAINTIES.indexOf(certainty)

/** Asks one question of many principals. */
export class Judge {
  private readonly comparer = new AccessComparer({ namesAlike: true })
  private readonly readings = new Map<Comparison, Reading | undefined>()
  private readonly context: RequestContext
  private readonly role?: { name: string; views?: TrustViews }

  constructor(
    account: Account,
    private readonly question: Question,
    private readonly catalogue?: Catalogue,
  ) {
    this.context = contextOf(question)
    const role = targetRole(account, question)
    const trust = role && trustOf(role)
    this.role = role && { name: role.name, views: trust && new TrustViews(trust) }
  }

  /** Nothing when no request of this kind is allowed. */
  reachOf(access: Access): Reach | undefined {
    if (access.unreadable.length > 0) return unknown(`Could not read ${access.unreadable.join(', ')}.`)
    if (!this.role) return this.granted(access, access.holdings)
    const { name, views } = this.role
    if (!views) return unknown(`Could not read the trust policy of ${name}.`)

    const { identity, boundary } = access.holdings
    // The more closely a trust policy names a caller, the less the caller's own policies have to allow. Denies stay.
    const routes: [number, Holdings][] = [
      [Naming.Account, access.holdings],
      [Naming.Role, { identity: [...identity, ALLOW_ALL], boundary }],
      [Naming.Direct, { identity: [...identity, ...(boundary ? [boundary] : []), ALLOW_ALL] }],
    ]
    const reaches = routes.flatMap(([closeness, holdings]): Reach[] => {
      const view = views.of(access, closeness)
      const trusted = view && this.granted(access, { identity: [view] })
      const own = trusted && this.granted(access, holdings)
      if (!trusted || !own) return []
      const weaker = rank(own) < rank(trusted) ? own : trusted
      if (weaker.doubt) return [weaker]
      const conditionKeys = distinct([...own.openings, ...trusted.openings].flatMap((one) => one.conditionKeys))
      const openings = [{ ...weaker.openings[0]!, conditionKeys }]
      return [{ certainty: weaker.certainty, openings, origins: [...own.origins, { trustOf: name }] }]
    })
    return reaches.sort((a, b) => rank(b) - rank(a))[0]
  }

  private granted(access: Access, holdings: Holdings): Reach | undefined {
    const { action, resource } = this.question
    const subject = { ...access.subject, context: { ...access.subject.context, ...this.context } }
    const found = this.comparer.granted(holdings, subject, { actions: [action], resource: resource || undefined })
    const reading = remembered(this.readings, found, () => this.read(found))
    return reading && { ...reading.reach, origins: originsOf(access, reading.grantors) }
  }

  private read({ gained: all, undecided }: Comparison): Reading | undefined {
    const { action, resource } = this.question
    const fits = (extent: { resource: string }): boolean =>
      resource !== '' || !this.catalogue || mayTake(this.catalogue, action, extent.resource)
    const gained = all.filter(fits)
    if (gained.length === 0) {
      const doubt = undecided.find((one) => one.direction === 'gained' && fits(one))
      return doubt && { reach: unknown(doubt.reason), grantors: [] }
    }
    const certainty = gained.some(({ conditionKeys }) => conditionKeys.length === 0) ? 'allowed' : 'conditional'
    return { reach: { certainty, openings: distinct(gained.map(openingOf)) }, grantors: gained.flatMap(grantorsOf) }
  }
}
