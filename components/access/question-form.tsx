'use client'

import { useState, type FormEvent, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { useRead } from '@/components/data/use-read'
import { Button } from '@/components/ui/button'
import { Combobox, type Suggestion } from '@/components/ui/combobox'
import { Field } from '@/components/ui/field'
import { accountIn, checkAction, checkResource, readPrincipal } from '@/lib/insights/access/question'
import { ActionField } from './action-field'

export interface Asked {
  principal: string
  action: string
  resource: string
}

const MOST_SUGGESTIONS = 30

/** What is wrong with each field. A question about everyone has no principal. */
export function faultsOf(asked: Asked, everyone: boolean, accountId: string): Partial<Asked> | undefined {
  const faults: Partial<Asked> = { action: checkAction(asked.action), resource: checkResource(asked.resource) }
  if (!everyone && !readPrincipal(asked.principal)) faults.principal = 'Choose a user or role, such as user/ana.'
  else if (!everyone && (accountIn(asked.principal) ?? accountId) !== accountId)
    faults.principal = 'This ARN belongs to another account.'
  return Object.values(faults).some(Boolean) ? faults : undefined
}

function matching(values: readonly string[], text: string): Suggestion[] {
  const wanted = text.trim().toLowerCase()
  return values
    .filter((value) => value.toLowerCase().includes(wanted) && value !== text)
    .sort((a, b) => (wanted ? a.length - b.length : 0))
    .slice(0, MOST_SUGGESTIONS)
    .map((value) => ({ value }))
}

interface QuestionFormProps {
  asked: Asked
  everyone: boolean
  onAsk: (asked: Asked) => void
}

export function QuestionForm({ asked, everyone, onAsk }: QuestionFormProps): ReactNode {
  const { accountId } = useAccount()
  const users = useRead('users', {}, { enabled: !everyone }).data ?? []
  const roles = useRead('roles', {}).data ?? []
  // Edits belong to the question that they started from, so a new one in the address replaces them.
  const from = JSON.stringify(asked)
  const [edits, setEdits] = useState({ from, draft: asked, tried: false })
  if (edits.from !== from) setEdits({ from, draft: asked, tried: false })
  const { draft, tried } = edits
  const set = (change: Partial<Asked>): void => setEdits({ ...edits, draft: { ...draft, ...change } })
  const trimmed = { principal: draft.principal.trim(), action: draft.action.trim(), resource: draft.resource.trim() }
  const faults = faultsOf(trimmed, everyone, accountId)
  const cameWhole = asked.action !== '' && (everyone || asked.principal !== '') && JSON.stringify(draft) === from
  const shown = tried || cameWhole ? faults : undefined

  function submit(event?: FormEvent): void {
    event?.preventDefault()
    setEdits({ ...edits, tried: true })
    if (!faults) onAsk(trimmed)
  }

  const suggesting = (field: 'principal' | 'resource', values: string[]) => ({
    value: draft[field],
    options: matching(values, draft[field]),
    onChange: (text: string) => set({ [field]: text }),
    onPick: ({ value }: Suggestion) => set({ [field]: value }),
    onEnter: submit,
  })
  const principals = [...users.map(({ name }) => `user/${name}`), ...roles.map(({ name }) => `role/${name}`)]
  const resources = /^sts:/i.test(trimmed.action) ? roles.map(({ arn }) => arn) : []
  return (
    <form noValidate onSubmit={submit} className="flex flex-col gap-3 lg:flex-row lg:items-start">
      {!everyone && (
        <div className="min-w-0 lg:flex-2">
          <Field label="User or role" error={shown?.principal}>
            {(control) => (
              <Combobox
                {...control}
                {...suggesting('principal', principals)}
                placeholder="Search by name"
                preferFirst={!readPrincipal(trimmed.principal)}
              />
            )}
          </Field>
        </div>
      )}
      <div className="min-w-0 lg:flex-2">
        <ActionField
          value={draft.action}
          error={shown?.action}
          onChange={(action) => set({ action })}
          onEnter={submit}
        />
      </div>
      <div className="min-w-0 lg:flex-3">
        <Field label="Resource" error={shown?.resource}>
          {(control) => (
            <Combobox {...control} {...suggesting('resource', resources)} placeholder="An ARN, or empty for any" />
          )}
        </Field>
      </div>
      <Button type="submit" variant="primary" className="lg:mt-6.5">
        Ask
      </Button>
    </form>
  )
}
