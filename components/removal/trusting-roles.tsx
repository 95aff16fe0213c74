import type { ReactNode } from 'react'
import { Unknown } from '@/components/data/loaded'
import type { Reading } from '@/components/data/use-read'
import { Notice } from '@/components/ui/notice'
import { count } from '@/lib/model/words'

/** The trust policies that a deletion would leave naming nobody. */
export function TrustingRoles({ name, reading }: { name: string; reading: Reading<string[]> }): ReactNode {
  const { data, error } = reading
  if (error) {
    return (
      <p className="text-muted">
        Trust policies that name it: <Unknown problem={error.problem} />
      </p>
    )
  }
  if (!data) return <p className="text-muted">Looking through the account’s trust policies…</p>
  if (data.length === 0) return <p className="text-muted">No trust policy in this account names it.</p>
  return (
    <Notice tone="warn" title={`The trust policy of ${count(data.length, 'role')} names ${name}.`}>
      <ul aria-label="Roles that trust it" tabIndex={0} className="max-h-28 overflow-y-auto font-mono text-xs">
        {data.map((role) => (
          <li key={role}>{role}</li>
        ))}
      </ul>
      <p className="text-xs text-muted">
        IAM ties a principal to its id, so making the same name again does not restore the trust.
      </p>
    </Notice>
  )
}
