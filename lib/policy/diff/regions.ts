import { arnGlob, literalGlob, RUN, sampleOf, wildcardGlob, type Glob } from '../evaluate/glob'
import type { Pattern } from '../evaluate/pattern'
import type { Budget } from './budget'
import { hasOpenVariable } from './contenders'
import type { Knowledge } from './knowledge'
import { remembered } from './memo'
import { Partition, type Member } from './partition'

/** Resources that the same patterns match. Patterns are named by `keyOf`. */
export interface Region {
  patterns: Set<string>
  /** These, and the patterns that were not told apart from them. */
  perhaps: Set<string>
  example: string
}

type NamedMember = Member & { key: string }

const ANY_RESOURCE = [literalGlob('*'), arnGlob(wildcardGlob('arn:?*:?*:*:*:*'))]
const SAMPLE_FIELDS = ['arn', 'aws', 'example', 'us-east-1', '111122223333']
const MOST_TOLD_APART = 4

/** Many groups of actions have the same resources. What a budget paid for is kept as long as it is. */
const memos = new WeakMap<Budget, Map<string, Region[]>>()

/** The same text is another pattern in a policy whose version has no variables. */
export function keyOf({ text, hasVariables }: Pattern): string {
  return hasVariables || !text.includes('${') ? text : `${text} (as text)`
}

const samples = new WeakMap<Glob, string>()

function readableSample(glob: Glob): string {
  if (samples.has(glob)) return samples.get(glob)!
  const fields = sampleOf(glob).split(':')
  samples.set(glob, fields.map((field, at) => (field === 'example' ? (SAMPLE_FIELDS[at] ?? field) : field)).join(':'))
  return samples.get(glob)!
}

/**
 * Patterns with a `*` in the middle can match in any combination, which doubles the regions with each one. Those that
 * stand in the same lists have the same effect, so when they are many they get one owner.
 */
function membersOf(lists: readonly (readonly Pattern[])[], knowledge: Knowledge): NamedMember[] {
  const listings = new Map<string, { pattern: Pattern; inLists: Set<number> }>()
  for (const [at, list] of lists.entries()) {
    for (const pattern of list)
      remembered(listings, keyOf(pattern), () => ({ pattern, inLists: new Set() })).inLists.add(at)
  }
  const members: NamedMember[] = []
  const alike = new Map<string, NamedMember[]>()
  for (const [key, { pattern, inLists }] of listings) {
    const isOpen = hasOpenVariable(pattern, knowledge)
    const glob = isOpen ? pattern.outline() : pattern.resolve(knowledge.lookUp)
    if (!glob) continue
    members.push({ key, glob, owner: members.length })
    if (!isOpen && glob.slice(0, -1).includes(RUN))
      remembered(alike, [...inLists].join(), () => []).push(members.at(-1)!)
  }
  for (const group of alike.values()) {
    if (group.length > MOST_TOLD_APART) for (const member of group) member.owner = group[0]!.owner
  }
  return members
}

function split(members: readonly NamedMember[], only: string | undefined, budget: Budget): Region[] {
  const partition = new Partition(only === undefined ? ANY_RESOURCE : [literalGlob(only)], members, budget)
  const readable = ['*', ...members.map(({ glob }) => readableSample(glob))]
  const regions = new Map<string, Region>()
  for (const example of [...readable, ...partition.endings.map(({ shortest }) => shortest)]) {
    const matched = partition.endingOf(example)?.members.map((at) => members[at]!)
    if (!matched) continue
    remembered(regions, JSON.stringify(matched.map(({ key }) => key)), () => {
      budget.spend(members.length)
      const perhaps = members.filter(({ owner }) => matched.some((one) => one.owner === owner))
      return {
        patterns: new Set(matched.map(({ key }) => key)),
        perhaps: new Set(perhaps.map(({ key }) => key)),
        example,
      }
    })
  }
  return [...regions.values()]
}

/** Splits all resources, or just `only`, by which patterns of the lists match them. */
export function regionsOf(
  lists: readonly (readonly Pattern[])[],
  knowledge: Knowledge,
  only: string | undefined,
  budget: Budget,
): Region[] {
  const members = membersOf(lists, knowledge)
  const memo = memos.set(budget, memos.get(budget) ?? new Map()).get(budget)!
  return remembered(
    memo,
    JSON.stringify([only, members.map(({ key, owner, glob }) => [key, owner, key.includes('${') && glob])]),
    () => split(members, only, budget),
  )
}
