// A set can stop, and any step can fail. So it must not pass only because some of its steps would cancel others.
import { accountOf } from '@/lib/insights/account'
import type { Holder } from '@/lib/model/entities'
import type { Inventory } from '@/lib/model/inventory'
import type { Target } from '@/lib/model/journal'
import type { Preview } from '@/lib/model/preview'
import type { CompiledPolicy } from '@/lib/policy'
import type { Step } from './subject'
import { bearsOnAccess } from './unpreviewed'

/** Each takes a preview of its own. */
const MOST_PARTS = 32

/** They take no policy from anyone. */
const ADDITIONS = ['user.create', 'group.add-member', 'policy.attach']

export const keyOf = ({ type, name }: Target): string => `${type} ${name.toLowerCase()}`

/** A step on a group or a policy reaches others, whose own steps it can cancel. */
const isOnOnePrincipal = ({ target }: Step): boolean => target.type === 'user' || target.type === 'role'

function isOneKindForEach(steps: Step[], preview: Preview | undefined): boolean {
  const distinct = (values: string[]): number => new Set(values).size
  return (
    distinct(steps.map(({ kind }) => kind)) === 1 &&
    distinct(steps.map(({ target }) => keyOf(target))) === steps.length &&
    (steps.every(isOnOnePrincipal) || !preview?.tally.reached) &&
    // One principal's loss can hide the path that another gains through it.
    distinct((preview?.lines ?? []).map(({ direction }) => direction)) < 2
  )
}

function onlyAddsAllows(steps: Step[], before: Inventory, after: Inventory): boolean {
  return steps.every((step) => {
    if (!ADDITIONS.includes(step.kind) || !isOnOnePrincipal(step)) return false
    const heldIn = (side: Inventory): readonly CompiledPolicy[] =>
      accountOf(side).accessOf(step.target as Holder)?.holdings.identity ?? []
    const had = heldIn(before)
    return heldIn(after).every((one) => had.includes(one) || one.rules.every(({ effect }) => effect === 'Allow'))
  })
}

/** Whether the preview of the whole set shows all that any part of it could do. */
export function wholeCoversParts(
  steps: Step[],
  { before, after, preview }: { before: Inventory; after: Inventory; preview?: Preview },
): boolean {
  const bearing = steps.filter(bearsOnAccess)
  return bearing.length < 2 || isOneKindForEach(bearing, preview) || onlyAddsAllows(bearing, before, after)
}

/** The steps that can meet in one user's or role's access: its own, and all those on groups and policies. */
function circlesOf(steps: Step[]): Step[][] {
  // After a renaming, two names stand for one user.
  if (steps.some(({ kind }) => kind === 'user.move') || !steps.some(isOnOnePrincipal)) return [steps]
  const principals = new Set(steps.filter(isOnOnePrincipal).map(({ target }) => keyOf(target)))
  return [...principals].map((key) => steps.filter((step) => !isOnOnePrincipal(step) || keyOf(step.target) === key))
}

/** The ways in which a set can be left partly made. Undefined when they are too many to judge. */
export function partsOf(steps: Step[]): Step[][] | undefined {
  const bearing = steps.filter(bearsOnAccess)
  if (bearing.length > MOST_PARTS + 1) return undefined
  const places = new Map(steps.map((step, at) => [step, at]))
  const waitsFor = (step: Step, other: Step): boolean => {
    const distance = places.get(step)! - places.get(other)!
    return distance > 0 && distance <= other.blocks
  }
  const parts = new Map<string, Step[]>()
  for (const circle of circlesOf(bearing)) {
    const endings: Step[][] = [[]]
    for (const step of circle) {
      const needed = circle.filter((other) => waitsFor(step, other))
      for (const earlier of endings.filter((made) => needed.every((other) => made.includes(other)))) {
        const made = [...earlier, step]
        endings.push(made)
        const part = bearing.filter((other) => made.some((one) => one === other || waitsFor(one, other)))
        if (part.length < bearing.length) parts.set(part.map((one) => places.get(one)).join(), part)
        if (parts.size > MOST_PARTS) return undefined
      }
    }
  }
  return [...parts.values()]
}
