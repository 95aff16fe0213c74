'use client'

import { useState, type ReactNode } from 'react'
import { useForm } from 'react-hook-form'
import { createPolicy } from '@/app/[account]/policies/actions'
import { useAccount } from '@/components/data/account'
import { WriteButton } from '@/components/data/dialog-button'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useChange } from '@/components/data/use-change'
import { NameAndPathFields } from '@/components/entities/name-and-path'
import { BLANK_POLICY } from '@/components/policy-editor/blank-policy'
import { PolicyEditor } from '@/components/policy-editor/policy-editor'
import { Page } from '@/components/ui/page'
import { TextField } from '@/components/ui/text-field'
import { checkDescription } from '@/lib/model/names'
import { checkPolicy } from '@/lib/policy'

export function NewPolicyScreen(): ReactNode {
  const { paths, partition } = useAccount()
  const [document, setDocument] = useState(BLANK_POLICY)
  const { control, handleSubmit } = useForm({ defaultValues: { name: '', path: '/', description: '' } })
  const create = useChange(createPolicy, { goTo: (policy) => paths.policy(policy.arn) })
  const error = checkPolicy(document, { type: 'identity', partition }).find(({ severity }) => severity === 'error')
  return (
    <Page
      title="Create policy"
      parent={{ label: 'Policies', href: paths.list('policies') }}
      actions={
        <WriteButton
          variant="primary"
          busy={create.busy}
          disabledReason={error?.message}
          onClick={handleSubmit((values) => create.run({ ...values, document }))}
        >
          Create policy
        </WriteButton>
      }
    >
      <ProblemNotice problem={create.problem} />
      <div className="grid gap-4 md:grid-cols-3">
        <NameAndPathFields type="policy" control={control} />
        <TextField
          control={control}
          name="description"
          label="Description"
          hint="Optional. IAM does not let it change later."
          check={checkDescription}
        />
      </div>
      <PolicyEditor value={document} onChange={setDocument} type="identity" partition={partition} />
    </Page>
  )
}
