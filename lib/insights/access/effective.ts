import type { Timestamp } from '@/lib/model/entities'
import { END_KEY } from '@/lib/model/temporary'
import type { CompiledPolicy } from '@/lib/policy'
import { ACCESS_LEVELS, type AccessLevel, type Catalogue } from '@/lib/policy/catalogue'
import { AccessComparer } from '@/lib/policy/diff/comparer'
import { remembered } from '@/lib/policy/diff/memo'
import type { Difference } from '@/lib/policy/diff/types'
import type { Access } from '../account'
import { grantorsOf, isUnlimited, allowedResourcesOf, originsOf, type AllowedResources, type Origin } from './grants'
import { ResourceType } from './resource-types'
import { deniesIn } from './rewrite'

interface GrantedAction {
  /** An id, or a pattern that matches nothing in the catalogue. */
  id: string
  /** Absent when the catalogue lacks the action. */
  level?: AccessLevel
}

/** Actions of one service that are allowed alike. */
export interface AccessLine {
  actions: GrantedAction[]
  openings: AllowedResources[]
  origins: Origin[]
  /** They come through a temporary grant alone, which ends then. */
  until?: Timestamp
  /** Why these may or may not be allowed. */
  doubt?: string
}

export interface ServiceAccess {
  prefix: string
  title: string
  /** How many actions of each level are allowed somewhere, and how many the service has. */
  levels: { level: AccessLevel; allowed: number; total: number }[]
  /** Every action in the catalogue, on every resource, without conditions. */
  full: boolean
  lines: AccessLine[]
}

const prefixOf = (action: string): string => action.split(':')[0]!.toLowerCase()

/** Joins the lines that differ only in their resources. */
function joined(lines: readonly AccessLine[]): AccessLine[] {
  const joint = new Map<string, AccessLine>()
  for (const { openings, ...rest } of lines)
    remembered(joint, JSON.stringify(rest), () => ({ ...rest, openings: [] })).openings.push(...openings)
  return [...joint.values()]
}

function summarize(catalogue: Catalogue, prefix: string, lines: AccessLine[]): ServiceAccess {
  const { title = prefix === '*' ? 'Any service' : prefix, actions = [] } = catalogue.indexedService(prefix) ?? {}
  const idsOf = (some: AccessLine[]): Set<string> => new Set(some.flatMap((line) => line.actions.map(({ id }) => id)))
  const sure = lines.filter(({ doubt }) => !doubt)
  const [allowed, unlimited] = [idsOf(sure), idsOf(sure.filter(({ openings }) => openings.some(isUnlimited)))]
  const levels = ACCESS_LEVELS.map((level) => {
    const ofLevel = actions.filter(({ accessLevel }) => accessLevel === level)
    return { level, allowed: ofLevel.filter(({ id }) => allowed.has(id)).length, total: ofLevel.length }
  })
  const full = actions.length > 0 && actions.every(({ id }) => unlimited.has(id))
  return { prefix, title, levels, full, lines: joined(lines) }
}

const isTime = (key: string): boolean => key.toLowerCase() === END_KEY.toLowerCase()

/** When the access ends, if temporary grants give it and nothing else that bears on it depends on the time. */
function endOfAccess({ held, holdings }: Access, difference: Difference): Timestamp | undefined {
  const endOf = (policy: CompiledPolicy): Timestamp | undefined => held.find((one) => one.policy === policy)?.until
  const grantors = grantorsOf(difference)
  const [until, ...others] = new Set(grantors.map(endOf))
  if (!until || others.length > 0) return undefined
  const { scps = [], rcps = [], identity, boundary } = holdings
  const limits = [...scps.flat(), ...rcps.flat(), ...(boundary ? [boundary] : [])]
  const hasOtherTimes = (compiled: CompiledPolicy): boolean =>
    compiled.policy.statements.some(({ effect, conditions }) => {
      const bears = effect === 'Deny' || grantors.includes(compiled) || limits.includes(compiled)
      return bears && conditions.filter(({ key }) => isTime(key)).length > Number(endOf(compiled) === until)
    })
  return [...identity, ...limits].some(hasOtherTimes) ? undefined : until
}

/** What a holder's policies allow once its Denies, its boundary, the SCPs and the RCPs are taken off, by service. */
export async function effectiveAccess(access: Access, catalogue: Catalogue): Promise<ServiceAccess[]> {
  const { identity, rcps = [] } = access.holdings
  const holdings = { ...access.holdings, identity: [...identity, ...deniesIn(rcps.flat())] }
  const { gained, undecided } = new AccessComparer({ catalogue }).granted(holdings, access.subject)
  const findings = [
    ...gained.map((one) => {
      const until = endOfAccess(access, one)
      const conditionKeys = one.conditionKeys.filter((key) => !until || !isTime(key))
      return { ...one, conditionKeys, origins: originsOf(access, grantorsOf(one)), until, doubt: undefined }
    }),
    ...undecided
      .filter(({ direction }) => direction === 'gained')
      .map((one) => ({ ...one, conditionKeys: [], origins: [], until: undefined, doubt: one.reason })),
  ]
  const types = await Promise.all(findings.map((one) => new ResourceType(catalogue, one.resource).load(one.actions)))

  const services = new Map<string, AccessLine[]>()
  for (const [at, finding] of findings.entries()) {
    const { actions, unlisted, origins, until, doubt } = finding
    const patterns = unlisted
      .map(({ pattern }) => pattern)
      .filter((pattern) => (doubt && actions.length === 0) || catalogue.expand(pattern).length === 0)
    const lines = new Map<string, AccessLine>()
    for (const id of [...actions.filter((one) => types[at]!.takes(one)), ...patterns].sort()) {
      const known = catalogue.action(id)
      const line = remembered(lines, prefixOf(id), () => ({
        actions: [],
        openings: [allowedResourcesOf(finding)],
        origins,
        until,
        doubt,
      }))
      line.actions.push({ id: known?.id ?? id, level: known?.accessLevel })
    }
    for (const [prefix, line] of lines) remembered(services, prefix, () => []).push(line)
  }
  return [...services]
    .map(([prefix, lines]) => summarize(catalogue, prefix, lines))
    .sort((a, b) => weightOf(b) - weightOf(a) || a.prefix.localeCompare(b.prefix))
}

/** Services in which something can be changed come before the hundreds that a read-only policy lists. */
function weightOf({ levels, lines, full }: ServiceAccess): number {
  const changes = levels.some(({ level, allowed }) => allowed > 0 && level !== 'List' && level !== 'Read')
  const isParticular = lines.some(({ doubt, openings }) => doubt || !openings.every(isUnlimited))
  return (changes ? 2 : 0) + (isParticular && !full ? 1 : 0)
}
