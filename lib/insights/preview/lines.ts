import type { Holder } from '@/lib/model/entities'
import type { PreviewLine } from '@/lib/model/preview'
import type { Catalogue } from '@/lib/policy/catalogue'
import { AccessComparer } from '@/lib/policy/diff/comparer'
import { remembered } from '@/lib/policy/diff/memo'
import { inSlices } from '../slices'
import { explainUnaffected } from './unaffected'
import type { AccessChange } from './differences'
import type { OutcomeGroup } from './same-outcome'
import { foldActions, managesPermissions, peopleOf } from './fold'
import type { Affected } from './affected'

export interface Limits {
  lines: number
  names: number
}

/** For how many unaffected users and roles a reason is looked for, over all lines together. */
const MOST_UNAFFECTED = 10_000

/** So many actions short of all still read best as "every action but". */
const FEW = 200

interface Line {
  change: AccessChange
  members: Affected[]
  sensitive: boolean
}

/** Gains sort before losses, then sensitive lines before others, then certain ones before undecided ones. */
const rankOf = ({ change, sensitive }: Line): number =>
  (change.direction === 'gained' ? 0 : 4) + (sensitive || change.principal === '*' ? 0 : 2) + (change.undecided ? 1 : 0)

function exampleOf({ change, members }: Line, preferred: string | undefined): PreviewLine['example'] {
  const difference =
    change.differences.find(({ actions }) => preferred && actions.includes(preferred)) ?? change.differences[0]
  if (!difference) return undefined
  const { principal = members[0]?.subject.principal, resource, context = {} } = difference.example
  return {
    principal,
    action: preferred ?? difference.unlisted[0]!.example,
    resource,
    context: Object.fromEntries(Object.entries(context).map(([key, value]) => [key, [value].flat().join(', ')])),
  }
}

/** Those who neither gain nor lose any of these actions. */
async function unaffectedBy({ actions }: AccessChange, groups: OutcomeGroup[]): Promise<Affected[]> {
  const wanted = new Set(actions)
  const overlaps = (change: AccessChange): boolean => change.actions.some((action) => wanted.has(action))
  return (await inSlices(groups, ({ changes, members }) => (changes.some(overlaps) ? [] : members))).flat()
}

/** Makes one line of each access change, with everyone to whom it applies. Sensitive gains come first. */
export async function linesOf(
  groups: OutcomeGroup[],
  catalogue: Catalogue,
  limits: Limits,
  limitsOn: (change: AccessChange, members: Affected[]) => PreviewLine['limitedBy'],
): Promise<{ lines: PreviewLine[]; lineCount: number }> {
  const byKey = new Map<string, Line>()
  await inSlices(groups, ({ changes, members }) => {
    for (const change of changes) {
      const made = (): Line => ({ change, members: [], sensitive: managesPermissions(change, catalogue) })
      remembered(byKey, change.key, made).members.push(...members)
    }
  })
  const shown = [...byKey.values()]
    .sort(
      (a, b) =>
        rankOf(a) - rankOf(b) ||
        b.members.length - a.members.length ||
        b.change.actions.length - a.change.actions.length,
    )
    .slice(0, limits.lines)

  const comparer = new AccessComparer({ catalogue, namesAlike: true })
  const named = (holders: Holder[] = []): PreviewLine['people'] =>
    holders.length > 0 ? peopleOf(holders, limits.names) : undefined
  const refusesSome = groups.some(({ refused }) => refused?.length)
  const lines = await inSlices(shown, (line): PreviewLine => {
    const { direction, principal, role, places, conditionKeys, undecided } = line.change
    const actions = foldActions(line.change, catalogue)
    const lacking = catalogue.actions.length - actions.count
    if (refusesSome && actions.wildcards.includes('*') && lacking > 0 && lacking <= FEW) actions.allBut = lacking
    return {
      direction,
      principal,
      role,
      places,
      conditionKeys,
      undecided,
      actions,
      people: named(line.members.map(({ holder }) => holder)),
      managesPermissions: line.sensitive,
      assumesRoles: line.change.actions.includes('sts:AssumeRole') || undefined,
      limitedBy: limitsOn(line.change, line.members),
      example: exampleOf(line, actions.first[0]),
    }
  })
  let remaining = MOST_UNAFFECTED
  for (const [at, { change }] of shown.entries()) {
    const others = await unaffectedBy(change, groups)
    remaining -= others.length
    if (remaining < 0) break
    const { haveAnyway, heldBack } = await explainUnaffected(change, others, comparer)
    Object.assign(lines[at]!, { haveAnyway: named(haveAnyway), heldBack: named(heldBack) })
  }
  return { lines, lineCount: byKey.size }
}
