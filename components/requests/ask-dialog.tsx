'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useRouter } from 'next/navigation'
import { useRef, useState, type ReactNode } from 'react'
import { toast } from 'sonner'
import { askForApproval } from '@/app/[account]/actions'
import { useAccount } from '@/components/data/account'
import { callAction } from '@/components/data/call-action'
import { ProblemNotice } from '@/components/data/problem-notice'
import { asTask } from '@/components/sets/wording'
import { Button } from '@/components/ui/button'
import { FormDialog } from '@/components/ui/form-dialog'
import { Notice } from '@/components/ui/notice'
import type { Problem } from '@/lib/model/problem'
import { NoteField } from './note-field'
import { askedBefore } from './standing'
import { requestsKey, useRequests } from './use-requests'
import { WhyList } from './why-list'
import { titleOf } from './wording'

export type NeededApproval = NonNullable<Problem['approval']>

const SENT_MS = 10_000

interface AskDialogProps {
  approval: NeededApproval
  onClose: (sent?: boolean) => void
}

/** Where every write that needs approval leads. */
export function AskDialog({ approval: { subject, summary, why, done }, onClose }: AskDialogProps): ReactNode {
  const account = useAccount()
  const queries = useQueryClient()
  const router = useRouter()
  const [reason, setReason] = useState('')
  const [state, setState] = useState<{ busy?: boolean; problem?: Problem }>({})
  const sending = useRef(false)
  const earlier = askedBefore(useRequests().data ?? [], subject, account)

  async function send(): Promise<void> {
    if (sending.current) return
    sending.current = true
    setState({ busy: true })
    const result = await callAction(account, askForApproval, { subject, reason })
    void queries.invalidateQueries({ queryKey: requestsKey(account) })
    if (!result.ok) {
      sending.current = false
      return setState({ problem: result.problem })
    }
    const { output, warning } = result.value
    toast.info('Your request waits for approval.', {
      description: warning ?? titleOf(output),
      action: { label: 'Open', onClick: () => router.push(account.paths.request(output.id)) },
      duration: SENT_MS,
    })
    onClose(true)
  }

  return (
    <FormDialog
      title="Ask for approval"
      description={`${done ? 'The rest is not done' : 'Nothing has been changed'} yet. An administrator other than you will see the change and your reason, and decide.`}
      submitLabel="Send request"
      disabledReason={reason.trim() ? undefined : 'Give a reason first.'}
      busy={state.busy}
      failure={<ProblemNotice problem={state.problem} />}
      onSubmit={send}
      onClose={() => onClose()}
    >
      {done && <Notice tone="good" title={done} />}
      {earlier && !state.busy && (
        <Notice
          tone="warn"
          title="You have asked for this already."
          action={
            <Button size="sm" onClick={() => (onClose(true), router.push(account.paths.request(earlier.id)))}>
              Open that request
            </Button>
          }
        >
          {earlier.status === 'approved' ? 'It is approved, and ready to collect.' : 'It still waits for approval.'}
        </Notice>
      )}
      <div className="space-y-2 rounded-lg border bg-sunken px-3 py-2.5">
        <p className="font-medium wrap-anywhere">{asTask(summary)}</p>
        <WhyList why={why} />
      </div>
      <NoteField
        label="Reason"
        hint="Say what it is for. It is kept in Activity."
        value={reason}
        onChange={setReason}
      />
    </FormDialog>
  )
}
