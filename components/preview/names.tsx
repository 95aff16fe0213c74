'use client'

import { UserRound, VenetianMask } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import type { People } from '@/lib/model/preview'
import { sizeOf } from './wording'

const AT_FIRST = 5
const CHIP = 'inline-flex min-h-6 max-w-full items-center gap-1 rounded-md px-1.5 text-xs'

/** Each opens in a new tab, so that the dialog and its draft stay. */
export function Names({
  label,
  people,
  onShowAll,
}: {
  label: string
  people: People
  onShowAll: () => void
}): ReactNode {
  const { paths } = useAccount()
  const [all, setAll] = useState(false)
  const shown = all || sizeOf(people) <= AT_FIRST + 1 ? people.named : people.named.slice(0, AT_FIRST)
  const rest = sizeOf(people) - shown.length
  function showAll(): void {
    setAll(true)
    if (people.named.length < sizeOf(people)) onShowAll()
  }
  return (
    <ul aria-label={label} className="flex max-h-48 flex-wrap gap-1 overflow-y-auto">
      {shown.map((holder) => {
        const Icon = holder.type === 'role' ? VenetianMask : UserRound
        return (
          <li key={holder.type + holder.name} className="max-w-full">
            <a
              href={paths.holder(holder)}
              target="_blank"
              title={`Open the ${holder.type} in a new tab`}
              className={`${CHIP} bg-hover wrap-anywhere -outline-offset-2 hover:text-accent`}
            >
              <Icon aria-hidden className="size-3 shrink-0 text-muted" />
              {holder.name}
            </a>
          </li>
        )
      })}
      {rest > 0 && (
        <li>
          <button type="button" onClick={showAll} className={`${CHIP} text-accent -outline-offset-2 hover:underline`}>
            and {rest.toLocaleString('en')} more
          </button>
        </li>
      )}
    </ul>
  )
}
