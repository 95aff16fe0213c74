import { matcherOf } from '@/components/ui/rows'

export interface Entry {
  label: string
  kind: string
  /** Other text that finds it, such as its ARN. */
  also?: string
  href?: string
  run?: () => void
}

const SESSION_ARN = /^(arn:[\w-]+):sts::(\d+):assumed-role\/([^/]+)\/.*/

/** The best matches first: the exact name or ARN, then names that begin with the query, then names that hold it. */
export function rank(entries: readonly Entry[], query: string, most: number): Entry[] {
  const typed = query.trim().toLowerCase()
  // A session's ARN, as error messages give it, leads to its role. It leaves out the role's path.
  const wanted = typed.replace(SESSION_ARN, '$1:iam::$2:role/ /$3')
  const matches = matcherOf(wanted)
  const tiers: Entry[][] = [[], [], [], []]
  for (const entry of entries) {
    const [label, also = ''] = [entry.label.toLowerCase(), entry.also?.toLowerCase()]
    const exact = label === wanted || (wanted !== '' && also.startsWith(`${wanted} `))
    const tier = exact
      ? 0
      : label.startsWith(wanted)
        ? 1
        : matches(label)
          ? 2
          : matches(`${entry.kind.toLowerCase()} ${label} ${also}`)
            ? 3
            : -1
    tiers[tier]?.push(entry)
  }
  return tiers.flat().slice(0, most)
}
