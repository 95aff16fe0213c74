import type { ReactNode } from 'react'
import { ProblemNotice } from '@/components/data/problem-notice'
import type { Reading } from '@/components/data/use-read'
import { Notice } from '@/components/ui/notice'
import type { Mention, PolicyPlace } from '@/lib/insights/mentions'
import { count } from '@/lib/model/words'

function wordsFor(place: PolicyPlace): string {
  if (place.kind === 'managed') return place.name
  return place.kind === 'trust'
    ? `The trust policy of ${place.name}`
    : `${place.name}, inline on ${place.holder.type} ${place.holder.name}`
}

/** The policies that a rename or a move would leave pointing at something else. */
export function AffectedPolicies({ reading }: { reading: Reading<Mention[]> }): ReactNode {
  const { data, error } = reading
  if (error)
    return (
      <ProblemNotice
        lead="It is not known which policies this affects."
        problem={error.problem}
        onRetry={reading.refetch}
      />
    )
  if (!data) return <Notice>Looking through the account’s policies…</Notice>
  const unseen = (
    <p className="text-xs text-muted">
      Resource policies, such as a bucket’s, and SCPs are outside IAM, and were not searched.
    </p>
  )
  if (data.length === 0) {
    return (
      <Notice tone="good" title="No policy in IAM depends on the old name or path.">
        {unseen}
      </Notice>
    )
  }
  return (
    <Notice tone="warn" title={`${count(data.length, 'policy', 'policies')} will mean something else afterwards.`}>
      <ul aria-label="Affected policies" tabIndex={0} className="max-h-56 space-y-1.5 overflow-y-auto py-1">
        {data.map(({ place, values }) => (
          <li key={JSON.stringify(place)}>
            {wordsFor(place)}
            {values.map((value) => (
              <p key={value} className="font-mono text-xs text-muted">
                {value}
              </p>
            ))}
          </li>
        ))}
      </ul>
      {unseen}
    </Notice>
  )
}
