'use client'

import { useState, type ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useRead } from '@/components/data/use-read'
import { PolicyPicker } from '@/components/policies/policy-picker'
import { FormDialog } from '@/components/ui/form-dialog'
import { readable } from '../indent'

export function CopyDialog({
  onChoose,
  onClose,
}: {
  onChoose: (text: string) => void
  onClose: () => void
}): ReactNode {
  const [selected, setSelected] = useState<string[]>([])
  const [arn = ''] = selected
  const policy = useRead('policy', { arn }, { enabled: arn !== '' })
  const document = policy.data?.document
  return (
    <FormDialog
      title="Start from a copy"
      description="The copy replaces what is in the editor. The policy that you choose is not changed."
      submitLabel="Use a copy"
      disabledReason={document?.ok ? undefined : arn ? 'Its document has not been read.' : 'Choose a policy first.'}
      failure={failureOf(policy) ?? (document?.ok === false && <ProblemNotice problem={document.problem} />)}
      onSubmit={() => document?.ok && onChoose(readable(document.value))}
      onClose={onClose}
    >
      <PolicyPicker selected={selected} onChange={setSelected} />
    </FormDialog>
  )
}
