import { CALLER_KEYS, Naming } from '../evaluate/caller'
import type { RequestContext } from '../evaluate/types'
import type { Budget } from './budget'
import { callersFor, type NamedCaller } from './callers'
import { Contenders } from './contenders'
import { cover } from './cover'
import type { HeldRule } from './focus'
import type { Knowledge } from './knowledge'
import { keyOf, regionsOf, type Region } from './regions'
import { search, truthOf, type Choices, type Contender, type Goal } from './search'
import type { Difference, Extent } from './types'

/** Where a goal is reached, with proof, and where that could neither be shown nor ruled out. */
export interface Findings {
  proven: Difference[]
  possible: (Extent & { unknowns: string[] })[]
}

/** What a resource policy's callers bring with them. */
export interface Standing {
  /** An Allow counts when it names the caller at least this closely. */
  leastNaming: number
  hasBoundary: boolean
}

interface Outcome {
  kind: 'always' | 'sometimes' | 'possibly'
  contenders: Contender[]
  choices: Choices
}

const namesOf = (choices: Choices): string[] => [...new Set([...choices.keys()].map(({ name }) => name))]

function contextOf(choices: Choices, assumed: RequestContext): RequestContext {
  const chosen = [...choices].map(
    ([{ name }, { values }]) => [name, values!.length === 1 ? values![0]! : values!] as const,
  )
  // The evaluator fills in some keys by itself, so their absence has to be stated.
  const isDerived = (key: string): boolean => Object.hasOwn(CALLER_KEYS, key) || key === 'aws:resourceaccount'
  return Object.fromEntries(
    [...Object.entries(assumed), ...chosen].filter(
      ([key, value]) => typeof value === 'string' || value.length > 0 || isDerived(key.toLowerCase()),
    ),
  )
}

/** Looks at one group of actions for every resource, and every caller that a resource policy tells apart. */
export class Survey {
  private readonly regions: Region[]
  private readonly cases: { who: NamedCaller | undefined; contenders: Contender[][] }[]

  constructor(
    rules: readonly HeldRule[],
    private readonly knowledge: Knowledge,
    resource: string | undefined,
    private readonly budget: Budget,
    { leastNaming, hasBoundary }: Standing = { leastNaming: Naming.Account, hasBoundary: false },
  ) {
    this.regions = regionsOf(
      rules.map(({ rule }) => rule.resources.items),
      knowledge,
      resource,
      budget,
    )
    const naming = rules.map(({ rule }) => rule).filter(({ principals }) => principals.items.length > 0)
    const contenders = new Contenders(knowledge, budget)
    this.cases = (naming.length > 0 ? callersFor(naming) : [undefined]).map((who) => {
      budget.spend(naming.reduce((sum, { principals }) => sum + principals.items.length, 0))
      const about = rules.filter(({ rule }) => {
        const least = rule.effect === 'Allow' ? leastNaming : Naming.Account
        return !naming.includes(rule) || rule.naming(who!.caller, hasBoundary) >= least
      })
      return {
        who,
        contenders: this.regions.map(({ patterns }) => contenders.of(about, (pattern) => patterns.has(keyOf(pattern)))),
      }
    })
  }

  /** `side` is the one whose Allows explain a finding. */
  find(goal: Goal, side: number): Findings {
    const { proven, possible }: Findings = { proven: [], possible: [] }
    for (const { who, contenders } of this.cases) {
      const outcomes = new Map(this.regions.map((region, at) => [region, this.outcomeOf(contenders[at]!, goal)]))
      const extentsOf = (kind: Outcome['kind']): [Extent, Region][] =>
        cover(new Set(this.regions.filter((region) => outcomes.get(region)?.kind === kind)), this.regions, this.budget)
      const principal = who && { principal: who.label }
      for (const [extent, region] of [...extentsOf('always'), ...extentsOf('sometimes')]) {
        proven.push({ ...extent, ...principal, ...this.proofOf(outcomes.get(region)!, region, side, who) })
      }
      for (const [extent, region] of extentsOf('possibly')) {
        possible.push({ ...extent, ...principal, unknowns: namesOf(outcomes.get(region)!.choices) })
      }
    }
    return { proven: withoutEchoes(proven), possible: withoutEchoes(possible) }
  }

  private outcomeOf(contenders: Contender[], goal: Goal): Outcome | undefined {
    const possible = search(contenders, goal, false, this.budget)
    if (!possible) return undefined
    const isProof = [...possible.values()].every(({ values }) => values)
    const choices = isProof ? possible : search(contenders, goal, true, this.budget)
    if (!choices) return { kind: 'possibly', contenders, choices: possible }
    const canFail = choices.size > 0 && search(contenders, (any) => 1 - goal(any), false, this.budget)
    return { kind: canFail ? 'sometimes' : 'always', contenders, choices }
  }

  private proofOf(
    { kind, contenders, choices }: Outcome,
    region: Region,
    side: number,
    who?: NamedCaller,
  ): Omit<Difference, keyof Extent> {
    const applying = contenders.filter((contender) => truthOf(contender, choices) === 1).flatMap(({ rules }) => rules)
    return {
      conditionKeys: kind === 'always' ? [] : namesOf(choices),
      example: {
        ...(who && { principal: who.caller.id }),
        resource: region.example,
        context: contextOf(choices, this.knowledge.assumed),
      },
      statements: [...new Set(applying)]
        .filter(({ sides }) => sides & side)
        .map(({ policy, layer, rule }) => ({ policy, layer, statementIndex: rule.index })),
    }
  }
}

/** What holds for anyone need not be said again for each principal. */
function withoutEchoes<Item extends Extent & { conditionKeys?: string[] }>(items: Item[]): Item[] {
  const textOf = ({ resource, except, partly, conditionKeys }: Item): string =>
    JSON.stringify([resource, except, partly, conditionKeys])
  const ofAnyone = new Set(items.filter(({ principal }) => principal === '*').map(textOf))
  return items.filter((item) => item.principal === '*' || !ofAnyone.has(textOf(item)))
}
