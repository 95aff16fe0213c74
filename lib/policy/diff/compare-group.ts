import { Naming } from '../evaluate/caller'
import type { Budget } from './budget'
import { AFTER, BEFORE, type HeldRule } from './focus'
import type { Knowledge } from './knowledge'
import { accessOnlyOn, denialOnlyOn, type Goal } from './search'
import { Survey, type Findings, type Standing } from './survey'
import type { Difference, Direction, Doubt } from './types'

export interface Question {
  knowledge: Knowledge
  /** The sides that have a boundary. */
  boundedSides: number
  /** The principal may hold other policies, for whose Allows a Deny matters too. */
  amongOthers: boolean
  resource: string | undefined
}

export type GroupComparison = Record<Direction, Difference[]> & { undecided: Doubt[] }

const DENY_REASONS = {
  gained: 'A Deny is lifted, so whoever another policy allows this gains it.',
  lost: 'A Deny is added, so whoever another policy allows this loses it.',
}

const AT_HOME = "is in the resource's own account"

/**
 * Callers that a resource policy can treat otherwise than one from another account: within the account, how closely it
 * names them decides what else has to allow, and a Deny with NotPrincipal spares nobody who has a boundary.
 */
const OTHER_CALLERS: readonly (Standing & { who: string })[] = [
  { leastNaming: Naming.Role, hasBoundary: false, who: `${AT_HOME}, and no identity policy allows it` },
  { leastNaming: Naming.Account, hasBoundary: true, who: 'has a permissions boundary' },
  { leastNaming: Naming.Role, hasBoundary: true, who: `${AT_HOME}, and only its boundary allows it` },
  { leastNaming: Naming.Direct, hasBoundary: true, who: `${AT_HOME}, and its boundary does not allow it` },
]

/** Values to try for the open variables: all the same, all different, and none. */
const ASSUMPTIONS: readonly ((at: number) => string | string[])[] = [
  () => 'example',
  (at) => `sample${at + 1}`,
  () => [],
]

export function variablesOf({ rule }: HeldRule): string[] {
  return [...rule.resources.items, ...rule.clauses.flatMap(({ patterns }) => patterns)].flatMap(({ keys }) => keys)
}

/** Compares the two sides for actions that the same rules are about. */
export function compareGroup(rules: readonly HeldRule[], question: Question, budget: Budget): GroupComparison {
  const { knowledge, resource } = question
  const general = new Survey(rules, knowledge, resource, budget)
  const open = [...new Map(rules.flatMap(variablesOf).map((key) => [key.toLowerCase(), key])).values()].filter(
    (key) => !knowledge.settles(key),
  )

  // With open variables, the general survey can rule a change out, but only particular values can show one.
  const find = (goal: Goal, side: number): Findings => {
    const findings = general.find(goal, side)
    if (open.length === 0 || findings.proven.length + findings.possible.length === 0) return findings
    for (const valueAt of ASSUMPTIONS) {
      const assumed = knowledge.assuming(Object.fromEntries(open.map((key, at) => [key, valueAt(at)])))
      const { proven } = new Survey(rules, assumed, resource, budget).find(goal, side)
      const isShown = (extent: { resource: string }): boolean =>
        proven.some((shown) => [shown.resource, ...shown.except].includes(extent.resource))
      if (proven.length === 0) continue
      return {
        proven: [...proven, ...findings.proven.filter((one) => !isShown(one))],
        possible: findings.possible.filter((one) => !isShown(one)),
      }
    }
    return findings
  }

  const otherSurveys = rules.some(({ rule }) => rule.principals.items.length > 0)
    ? OTHER_CALLERS.map((caller) => ({
        who: caller.who,
        survey: new Survey(rules, knowledge, resource, budget, caller),
      }))
    : []

  const result: GroupComparison = { gained: [], lost: [], undecided: [] }
  for (const [direction, side] of [
    ['gained', AFTER],
    ['lost', BEFORE],
  ] as const) {
    const { proven, possible } = find(accessOnlyOn(side, question.boundedSides), side)
    result[direction] = proven
    for (const { unknowns, ...extent } of possible) {
      const reason = `It depends on ${unknowns.join(' and ')}, where variables or operators of different kinds prevent a sure answer.`
      result.undecided.push({ ...extent, direction, reason })
    }
    const told = new Set([...proven, ...possible].map(({ principal }) => principal))
    for (const { survey, who } of told.has('*') ? [] : otherSurveys) {
      const found = survey.find(accessOnlyOn(side, question.boundedSides), side)
      const untold = [...found.proven, ...found.possible].filter(({ principal }) => !told.has(principal))
      const reason = `It is ${direction} if the principal ${who}.`
      for (const { resource, except, partly, principal } of untold) {
        told.add(principal)
        result.undecided.push({ resource, except, partly, principal, direction, reason })
      }
    }
    if (!question.amongOthers || proven.length + possible.length > 0) continue
    const denials = find(denialOnlyOn(BEFORE + AFTER - side), side)
    for (const { resource, except, partly, principal } of [...denials.proven, ...denials.possible]) {
      result.undecided.push({ resource, except, partly, principal, direction, reason: DENY_REASONS[direction] })
    }
  }
  return result
}
