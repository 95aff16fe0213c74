import clsx from 'clsx'
import type { ReactNode } from 'react'
import { Unknown } from '@/components/data/loaded'
import { Badge } from '@/components/ui/badge'
import { DEPENDANT_WORDS, dependantsIn, keyOfDependant, type Dependant, type KindListing } from '@/lib/model/removal'
import type { Removal } from './use-removal'

function Row({ dependant, gone, children }: { dependant: Dependant; gone?: boolean; children: ReactNode }): ReactNode {
  return (
    <li className="flex min-h-6 items-center justify-between gap-2">
      <span className={clsx('min-w-0 wrap-anywhere', gone && 'text-muted')}>
        <span className={clsx(dependant.id === dependant.name && dependant.detail && 'font-mono text-xs')}>
          {dependant.name}
        </span>
        {dependant.detail && <span className="text-xs text-muted"> {dependant.detail}</span>}
      </span>
      {children}
    </li>
  )
}

function Pending({ dependant, removal }: { dependant: Dependant; removal: Removal }): ReactNode {
  const { at, problem, begun } = removal
  if (!begun) return null
  if (!at || keyOfDependant(at) !== keyOfDependant(dependant)) return <Badge>Left</Badge>
  if (!problem) return <Badge tone="accent">Removing…</Badge>
  return problem.kind === 'unclear' ? <Badge tone="warn">Unclear</Badge> : <Badge tone="danger">Failed</Badge>
}

/** What goes, by kind, and how far the work has got. */
export function DependantList({ listing, removal }: { listing: KindListing[]; removal: Removal }): ReactNode {
  const { removed, begun } = removal
  const left = dependantsIn(listing, removed)
  const kinds = listing
    .map(({ kind, found }) => ({
      kind,
      found,
      gone: removed.filter((one) => one.kind === kind),
      pending: left.filter((one) => one.kind === kind),
    }))
    .filter(({ found, gone, pending }) => !found.ok || gone.length + pending.length > 0)
  if (kinds.length === 0) return <p>Nothing else goes with it.</p>
  const total = removed.length + left.length
  return (
    <div className="space-y-1.5">
      <p role="status">{begun ? `${removed.length} of ${total} removed, ${left.length} left.` : 'These go with it:'}</p>
      <ul aria-label="What goes with it" tabIndex={0} className="max-h-96 divide-y overflow-y-auto rounded-lg border">
        {kinds.map(({ kind, found, gone, pending }) => (
          <li key={kind} className="grid gap-x-3 px-3 py-1.5 sm:grid-cols-[8rem_1fr]">
            <span className="text-xs leading-6 text-muted">{DEPENDANT_WORDS[kind].heading}</span>
            <ul aria-label={DEPENDANT_WORDS[kind].heading} className="min-w-0">
              {gone.map((one) => (
                <Row key={one.id} dependant={one} gone>
                  <Badge tone="good">Removed</Badge>
                </Row>
              ))}
              {pending.map((one) => (
                <Row key={one.id} dependant={one}>
                  <Pending dependant={one} removal={removal} />
                </Row>
              ))}
              {!found.ok && (
                <li className="flex min-h-6 items-center">
                  <Unknown problem={found.problem} />
                </li>
              )}
            </ul>
          </li>
        ))}
      </ul>
      {listing.some(({ found }) => !found.ok) && (
        <p className="text-xs text-muted">
          What is unknown is not removed. If there is any, IAM refuses the last step, when the rest has already gone.
        </p>
      )}
    </div>
  )
}
