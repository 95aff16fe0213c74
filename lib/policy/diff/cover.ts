import type { Budget } from './budget'
import type { Region } from './regions'
import type { Extent } from './types'

interface Candidate {
  text: string
  /** The regions that lie within the pattern, and those that it may reach. */
  within: Region[]
  reached: Region[]
}

/** Describes some of the regions in the policies' own patterns, with as few as it can. */
export function cover(wanted: ReadonlySet<Region>, all: readonly Region[], budget: Budget): [Extent, Region][] {
  if (wanted.size === 0) return []
  const texts = new Set(['*', ...all.flatMap(({ patterns }) => [...patterns])])
  budget.spend(texts.size * all.length * 2)
  const widestFirst = [...texts]
    .map((text): Candidate => {
      const where = (field: 'patterns' | 'perhaps'): Region[] =>
        all.filter((one) => text === '*' || one[field].has(text))
      return { text, within: where('patterns'), reached: where('perhaps') }
    })
    .sort((a, b) => b.within.length - a.within.length)
  const left = new Set(wanted)
  const extents: [Extent, Region][] = []

  const take = ({ text, within, reached }: Candidate): void => {
    const taken = new Set(within.filter((region) => left.delete(region)))
    const [first] = taken
    if (!first) return
    const outside = new Set(reached.filter((region) => !wanted.has(region)))
    const except: string[] = []
    for (const other of outside.size > 0 ? widestFirst : []) {
      budget.spend(other.reached.length)
      if (other.reached.some((region) => taken.has(region))) continue
      if (other.within.filter((region) => outside.delete(region)).length > 0) except.push(other.text)
    }
    extents.push([{ resource: text, except, partly: outside.size > 0 }, first])
  }

  for (const candidate of widestFirst) if (candidate.reached.every((region) => wanted.has(region))) take(candidate)
  for (const region of all.toSorted((a, b) => a.patterns.size - b.patterns.size)) {
    if (left.has(region)) take(widestFirst.findLast(({ within }) => within.includes(region))!)
  }
  return extents
}
