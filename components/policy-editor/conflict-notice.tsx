import type { ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { DocumentDiff } from './document-diff'

interface ConflictNoticeProps {
  base: string
  theirs: string
  /** The person has seen the other change, and their draft may now replace it. */
  onAccept: () => void
}

export function ConflictNotice({ base, theirs, onAccept }: ConflictNoticeProps): ReactNode {
  return (
    <div className="flex flex-col gap-3">
      <Notice
        tone="warn"
        title="Someone else saved a change while you were editing."
        action={
          <Button size="sm" onClick={onAccept}>
            I have seen their change
          </Button>
        }
      >
        Your draft is kept below. Saving it will replace their change, so first copy over what should stay.
      </Notice>
      <DocumentDiff before={base} after={theirs} beforeLabel="What you started from" afterLabel="What is saved now" />
    </div>
  )
}
