import { asCompiled, type CompiledPolicy } from '../evaluate/compile'
import { hasWildcard } from '../wildcard'
import { groupActions, type RuledGroup } from './action-groups'
import { Area } from './area'
import { Budget, withinBudget } from './budget'
import { compareGroup, variablesOf, type GroupComparison, type Question } from './compare-group'
import { AFTER, BEFORE, changedPatterns, Focus, type HeldRule, type Placed } from './focus'
import { Knowledge } from './knowledge'
import { remembered } from './memo'
import { isNameKey, Names } from './names'
import type { ActionCatalogue, ActionGroup, Comparison, Holdings, Subject } from './types'

export interface ComparerOptions {
  readonly catalogue?: ActionCatalogue
  /** Steps for all the comparisons of this comparer together. Past them, the answer is "undecided". */
  readonly budget?: number
  /** The policies are some of what a principal holds, so a changed Deny may matter beyond them. */
  readonly amongOthers?: boolean
  /** Users whose names no pattern tells apart share an answer. Its examples then hold for the first of them only. */
  readonly namesAlike?: boolean
}

/** Narrows a comparison to some actions, or to one resource. */
export interface Scope {
  readonly actions?: readonly string[]
  readonly resource?: string
}

/** A few seconds of work. */
const DEFAULT_BUDGET = 20_000_000

const TOO_COMPLEX: GroupComparison = {
  gained: [],
  lost: [],
  undecided: (['gained', 'lost'] as const).map((direction) => ({
    resource: '*',
    except: [],
    partly: false,
    direction,
    reason: 'Comparing these wildcards and conditions takes more than the limit on work.',
  })),
}

function place(before: Holdings, after: Holdings): Placed[] {
  return (['identity', 'boundary'] as const).flatMap((layer) => {
    const sides = new Map<CompiledPolicy, number>()
    for (const [side, holdings] of [
      [BEFORE, before],
      [AFTER, after],
    ] as const) {
      for (const policy of [holdings[layer] ?? []].flat().map(asCompiled))
        sides.set(policy, (sides.get(policy) ?? 0) | side)
    }
    return [...sides].map(([policy, on]) => ({ policy, layer, sides: on }))
  })
}

function asGroup(patterns: readonly string[]): ActionGroup {
  return {
    actions: patterns.filter((pattern) => !hasWildcard(pattern)),
    unlisted: patterns.filter(hasWildcard).map((pattern) => ({ pattern, example: pattern })),
  }
}

/**
 * Compares what policies allow, by meaning. It remembers its work, so that many principals cost as much as the
 * different ways in which their policies touch the change. Hand it the same policy objects each time.
 */
export class AccessComparer {
  private readonly budget: Budget
  private readonly ids = new Map<CompiledPolicy, number>()
  private readonly actionKeys = new Map<string, string>()
  private readonly focuses = new Map<string, Focus>()
  private readonly areas = new Map<string, Area>()
  private readonly groups = new Map<string, { keys: string[]; names?: Names; groups: RuledGroup[] | undefined }>()
  private readonly comparisons = new Map<string, Comparison>()

  constructor(private readonly options: ComparerOptions = {}) {
    this.budget = new Budget(options.budget ?? DEFAULT_BUDGET)
  }

  /** All that the holdings allow, as what is gained over holding nothing. */
  granted(holdings: Holdings, subject: Subject = {}, scope: Scope = {}): Comparison {
    return this.compare({ boundary: holdings.boundary }, holdings, subject, scope)
  }

  compare(before: Holdings, after: Holdings, subject: Subject = {}, scope: Scope = {}): Comparison {
    const placed = place(before, after)
    const boundedSides = (before.boundary ? BEFORE : 0) + (after.boundary ? AFTER : 0)
    const isOneBounded = boundedSides === BEFORE || boundedSides === AFTER
    const given = scope.actions ?? (isOneBounded ? ['*'] : undefined)
    const changed = placed.filter(({ sides }) => sides !== BEFORE + AFTER)
    const focusKey = given ? this.keyOfActions(given) : this.keyOf(changed)
    const focus = remembered(this.focuses, focusKey, () => new Focus([...new Set(given ?? changedPatterns(changed))]))

    const { resource } = scope
    const inFocus = placed.filter(({ policy }) => focus.excerptsOf(policy).length > 0)
    let relevant = inFocus
    if (resource !== undefined || (!isOneBounded && changed.length < placed.length)) {
      const area =
        resource === undefined
          ? remembered(this.areas, `${focusKey}|${this.keyOf(changed)}`, () => Area.of(focus, changed))
          : remembered(this.areas, `${focusKey}@${resource}`, () => new Area(focus, [resource]))
      relevant = inFocus.filter(({ policy }) => area.isReachedBy(policy))
    }
    const groupsKey = `${focusKey}|${this.keyOf(relevant)}|${boundedSides}${resource === undefined ? '' : `@${resource}`}`
    const { keys, names, groups } = remembered(this.groups, groupsKey, () => {
      const rules = relevant.flatMap((one): HeldRule[] =>
        focus.excerptsOf(one.policy).map((excerpt) => ({ ...one, ...excerpt })),
      )
      const keys = [
        ...new Set(rules.flatMap((held) => [...variablesOf(held), ...held.rule.clauses.map(({ key }) => key)])),
      ]
      const sharesNames = this.options.namesAlike && keys.some(isNameKey)
      return {
        keys,
        names: sharesNames
          ? new Names(
              rules.map(({ rule }) => rule),
              resource,
            )
          : undefined,
        groups:
          focus.patterns.length === 0
            ? []
            : withinBudget(() => groupActions(rules, focus, this.options.catalogue, this.budget)),
      }
    })

    const knowledge = new Knowledge(subject)
    const isOrdinary = names?.isOrdinary(knowledge)
    const facts = keys.map((key) =>
      isOrdinary && isNameKey(key) ? 'ordinary' : knowledge.settles(key) && (knowledge.lookUp(key) ?? []),
    )
    const question = { knowledge, boundedSides, amongOthers: this.options.amongOthers ?? false, resource }
    return remembered(this.comparisons, `${JSON.stringify(facts)}${groupsKey}`, () =>
      groups
        ? this.merged(groups.map((group) => [group, this.answer(group, question)]))
        : this.merged([[asGroup(focus.patterns), TOO_COMPLEX]]),
    )
  }

  private answer({ rules }: RuledGroup, question: Question): GroupComparison {
    return withinBudget(() => compareGroup(rules, question, this.budget)) ?? TOO_COMPLEX
  }

  private idOf(policy: CompiledPolicy): number {
    return remembered(this.ids, policy, () => this.ids.size)
  }

  /** Short, since it goes into the key of every answer. */
  private keyOfActions(actions: readonly string[]): string {
    return remembered(this.actionKeys, JSON.stringify(actions), () => `#${this.actionKeys.size}`)
  }

  private keyOf(placed: readonly Placed[]): string {
    return placed
      .map(({ policy, layer, sides }) => `${this.idOf(policy)}${layer[0]}${sides}`)
      .sort()
      .join()
  }

  /** Joins the groups that have a finding in common. */
  private merged(answers: readonly [ActionGroup, GroupComparison][]): Comparison {
    const join = <Finding>(findingsOf: (answer: GroupComparison) => Finding[]): (ActionGroup & Finding)[] => {
      if (answers.length === 1) {
        const [{ actions, unlisted }, answer] = answers[0]!
        return findingsOf(answer).map((finding) => ({ actions, unlisted, ...finding }))
      }
      const joined = new Map<string, ActionGroup & Finding>()
      for (const [{ actions, unlisted }, answer] of answers) {
        for (const finding of findingsOf(answer)) {
          const key = JSON.stringify(finding, (name, value) => (name === 'policy' ? this.idOf(value) : value))
          const entry = remembered(joined, key, () => ({ actions: [], unlisted: [], ...finding }))
          entry.actions = entry.actions.concat(actions)
          entry.unlisted = entry.unlisted.concat(unlisted)
        }
      }
      return [...joined.values()]
    }
    return {
      gained: join(({ gained }) => gained),
      lost: join(({ lost }) => lost),
      undecided: join(({ undecided }) => undecided),
    }
  }
}
