import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import { Time } from '@/components/ui/time'
import type { AccountKeys } from '@/lib/model/key-list'
import { count } from '@/lib/model/words'

/** Where a large account's rows come from, and how far the reading has got. */
export function KeySource({ list }: { list: AccountKeys }): ReactNode {
  const { reportedAt, reportProblem, pending, totalUsers } = list
  if (reportProblem) {
    return (
      <Notice tone="warn" title="Without the credential report, users are read one by one.">
        <p>
          {reportProblem.kind === 'denied' ? (
            <>
              The console’s identity needs <code className="font-mono text-xs">{reportProblem.action}</code>.
            </>
          ) : (
            reportProblem.message
          )}{' '}
          {(totalUsers - pending).toLocaleString('en')} of {count(totalUsers, 'user')} read.
        </p>
      </Notice>
    )
  }
  if (!reportedAt) return null
  return (
    <p className="text-xs text-muted">
      Sorted, filtered and counted by IAM’s credential report, made <Time at={reportedAt} />. Rows on screen are read
      live.
      {pending > 0 && ` Still reading ${count(pending, 'user')} that are new or changed since.`}
    </p>
  )
}
