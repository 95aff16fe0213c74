import type { Budget } from './budget'
import { AFTER, BEFORE, type HeldRule } from './focus'
import type { KeyOption } from './key-options'

/** Something that varies between requests: a condition key, or whether a pattern with a variable matches. */
export interface Unknown {
  name: string
  options: readonly KeyOption[]
}

/** A rule that applies when every term holds. */
export interface Contender {
  /** More than one when rules of the same effect apply in the same cases. */
  rules: HeldRule[]
  sides: number
  terms: { unknown: Unknown; holds: (option: KeyOption) => boolean }[]
}

export type Choices = Map<Unknown, KeyOption>

/** Truth in three values, 0, OPEN and 1, with min for "and" and max for "or". */
export type Goal = (any: (test: (contender: Contender) => boolean) => number) => number
const OPEN = 0.5

export function truthOf({ terms }: Contender, choices: Choices): number {
  let truth = 1
  for (const { unknown, holds } of terms) {
    const option = choices.get(unknown)
    if (!option) truth = OPEN
    else if (!holds(option)) return 0
  }
  return truth
}

const isDeny = ({ rules }: Contender): boolean => rules[0]!.rule.effect === 'Deny'
const allowsIn = (layer: HeldRule['layer']) => (contender: Contender) =>
  !isDeny(contender) && contender.rules[0]!.layer === layer

/** Some rule of a kind applies on `side`, and none of that kind on the other. Rules on both sides cancel out. */
function onlyOn(side: number, isOfKind: (contender: Contender) => boolean): Goal {
  return (any) =>
    Math.min(
      any((one) => one.sides === side && isOfKind(one)),
      1 - any((one) => one.sides !== side && isOfKind(one)),
    )
}

function allowedOn(side: number, boundedSides: number): Goal {
  return (any) => {
    const on = (test: (contender: Contender) => boolean): number => any((one) => (one.sides & side) > 0 && test(one))
    return Math.min(on(allowsIn('identity')), boundedSides & side ? on(allowsIn('boundary')) : 1, 1 - on(isDeny))
  }
}

/** Allowed on `side` and not on the other. */
export function accessOnlyOn(side: number, boundedSides: number): Goal {
  const other = BEFORE + AFTER - side
  const [here, there] = [allowedOn(side, boundedSides), allowedOn(other, boundedSides)]
  const causes = [onlyOn(side, allowsIn('identity')), onlyOn(side, allowsIn('boundary')), onlyOn(other, isDeny)]
  // The causes add no meaning. They end a search early, before it has tried the conditions that both sides share.
  return (any) =>
    Math.min(here(any), 1 - there(any), boundedSides === other ? 1 : Math.max(...causes.map((cause) => cause(any))))
}

export const denialOnlyOn = (side: number): Goal => onlyOn(side, isDeny)

/** Choices that reach the goal whatever the other unknowns are. `proven` takes only options that have values. */
export function search(
  contenders: readonly Contender[],
  goal: Goal,
  proven: boolean,
  budget: Budget,
): Choices | undefined {
  const choices: Choices = new Map()
  const changedFirst = contenders.toSorted((a, b) => a.sides - b.sides)
  const reach = (): boolean => {
    budget.spend(contenders.length * 4)
    const truths = changedFirst.map((contender) => truthOf(contender, choices))
    const truth = goal((test) =>
      changedFirst.reduce((most, one, at) => (truths[at]! > most && test(one) ? truths[at]! : most), 0),
    )
    if (truth !== OPEN) return truth === 1
    const { unknown } = changedFirst[truths.indexOf(OPEN)]!.terms.find((term) => !choices.has(term.unknown))!
    for (const option of unknown.options) {
      if (proven && !option.values) continue
      choices.set(unknown, option)
      if (reach()) return true
    }
    choices.delete(unknown)
    return false
  }
  return reach() ? choices : undefined
}
