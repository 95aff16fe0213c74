import { COLON, FIELD_ONE, FIELD_RUN, sampleOf, wildcardGlob, type Glob } from '../evaluate/glob'
import { hasWildcard } from '../wildcard'
import type { Budget } from './budget'
import type { Focus, HeldRule } from './focus'
import { remembered } from './memo'
import { Partition, type Ending } from './partition'
import type { ActionCatalogue, ActionGroup } from './types'

export interface RuledGroup extends ActionGroup {
  /** The rules about these actions. */
  rules: HeldRule[]
}

const ANY_ACTION = [FIELD_ONE, FIELD_RUN, COLON, FIELD_ONE, FIELD_RUN]

/** Tells which rules are about an action. The owner of the focus's patterns is the one after the last rule. */
class Sorter {
  readonly partition: Partition
  readonly members: { text: string; owner: number; glob: Glob }[] = []
  /** By lower-case name: its spelling, and who lists it. */
  readonly names = new Map<string, { text: string; owners: number[] }>()
  readonly groups = new Map<string, RuledGroup>()

  constructor(
    private readonly rules: readonly HeldRule[],
    focus: Focus,
    namesInAutomaton: boolean,
    private readonly budget: Budget,
  ) {
    for (const [owner, { patterns }] of [...rules, focus].entries()) {
      for (const text of patterns) {
        const lower = text.toLowerCase()
        if (!hasWildcard(text)) remembered(this.names, lower, () => ({ text, owners: [] })).owners.push(owner)
        if (hasWildcard(text) || namesInAutomaton) this.members.push({ text, owner, glob: wildcardGlob(lower) })
      }
    }
    this.partition = new Partition([ANY_ACTION], this.members, budget)
  }

  /** Undefined outside the focus. */
  groupOf(action: string): RuledGroup | undefined {
    const lower = action.toLowerCase()
    const ending = this.partition.endingOf(lower)
    return ending && this.groupAt(ending, this.names.get(lower)?.owners)
  }

  groupAt({ members }: Ending, listing: readonly number[] = []): RuledGroup | undefined {
    const { rules } = this
    const owners = [...listing, ...members.map((member) => this.members[member]!.owner)]
    if (!owners.includes(rules.length)) return undefined
    this.budget.spend(1 + rules.length / 8)
    const about: number[] = []
    rules.forEach(({ rule }, at) => owners.includes(at) !== rule.actions.negated && about.push(at))
    return remembered(this.groups, about.join(), () => ({
      actions: [],
      unlisted: [],
      rules: about.map((at) => rules[at]!),
    }))
  }
}

/** False when it finds no example of an unlisted action, because all that it tries are names in the policies. */
function noteUnlisted(sorter: Sorter, ending: Ending): boolean {
  const group = sorter.groupAt(ending)
  const texts = ending.members.map((member) => sorter.members[member]!.text)
  if (!group || !texts.every(hasWildcard)) return true
  const pattern = texts.reduce((longest, text) => (text.length > longest.length ? text : longest))
  if (group.unlisted.some((other) => other.pattern.toLowerCase() === pattern.toLowerCase())) return true
  const readable = pattern === '*' ? 'example:Example' : sampleOf(wildcardGlob(pattern), 'Example')
  const example = [readable, `${ending.shortest}x`, ending.shortest].find((action) => sorter.groupOf(action) === group)
  if (example) group.unlisted.push({ pattern, example })
  return example !== undefined
}

/** Sorts every action in focus, known or not, into groups that the same rules are about. */
export function groupActions(
  rules: readonly HeldRule[],
  focus: Focus,
  catalogue: ActionCatalogue | undefined,
  budget: Budget,
): RuledGroup[] {
  const notesAll = (sorter: Sorter): boolean => sorter.partition.endings.every((ending) => noteUnlisted(sorter, ending))
  // Most patterns are plain names, and an automaton without them is a small part of the size.
  let sorter = new Sorter(rules, focus, false, budget)
  if (!notesAll(sorter)) notesAll((sorter = new Sorter(rules, focus, true, budget)))
  for (const { id } of catalogue?.expand(focus.patterns) ?? []) sorter.groupOf(id)?.actions.push(id)
  for (const { text } of sorter.names.values()) if (!catalogue?.action(text)) sorter.groupOf(text)?.actions.push(text)
  return [...sorter.groups.values()].filter(({ actions, unlisted }) => actions.length + unlisted.length > 0)
}
