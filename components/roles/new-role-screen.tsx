'use client'

import type { ReactNode } from 'react'
import { createRole } from '@/app/[account]/roles/actions'
import { useAccount } from '@/components/data/account'
import { WriteButton } from '@/components/data/dialog-button'
import { ProblemNotice } from '@/components/data/problem-notice'
import { useChange } from '@/components/data/use-change'
import { BLANK_NAMING, useNaming } from '@/components/entities/use-naming'
import { BLANK_TRUST_POLICY } from '@/components/policy-editor/blank-policy'
import { PolicyEditor } from '@/components/policy-editor/policy-editor'
import { useDraft } from '@/components/policy-editor/use-draft'
import { useReview } from '@/components/policy-editor/use-review'
import { Page, Section } from '@/components/ui/page'
import { useTrustLimit } from './use-trust-limit'

export function NewRoleScreen(): ReactNode {
  const { paths } = useAccount()
  const draft = useDraft('new-role', BLANK_TRUST_POLICY, BLANK_NAMING)
  const review = useReview(draft.store, 'trust', useTrustLimit())
  const naming = useNaming('role', draft)
  const create = useChange(createRole, {
    onDone: draft.finish,
    goTo: ({ name }) => paths.holder({ type: 'role', name }),
  })
  return (
    <Page
      title="Create role"
      description="A role’s name and path cannot change later. Its page opens next, for its permissions."
      parent={{ label: 'Roles', href: paths.list('roles') }}
      actions={
        <WriteButton
          variant="primary"
          busy={create.busy}
          disabledReason={review.blocker}
          onClick={naming.submit((values) => create.run({ ...values, trustPolicy: draft.store.text }))}
        >
          Create role
        </WriteButton>
      }
    >
      {draft.notice}
      <ProblemNotice problem={create.problem} />
      {naming.fields}
      <Section title="Trust policy" description="Who may assume this role.">
        <PolicyEditor store={draft.store} review={review} exportAs={naming.exportAs} />
      </Section>
    </Page>
  )
}
