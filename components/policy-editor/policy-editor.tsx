'use client'

import { Plus } from 'lucide-react'
import { useMemo, useRef, type KeyboardEvent, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { CodeBlock } from '@/components/ui/code-block'
import { Notice } from '@/components/ui/notice'
import { checkPolicy, policySize, type Finding, type PolicyType } from '@/lib/policy'
import { FindingList } from './finding-list'
import { StatementCard } from './statement-card'
import { usePolicyText } from './use-policy-text'

interface PolicyEditorProps {
  /** The policy's JSON. An edit changes only its own part of this text. */
  value: string
  onChange: (text: string) => void
  type: PolicyType
  /** The account's partition, to flag ARNs of another. */
  partition?: string
}

/** Enter means "add this" in the editor's inputs, so in none of them may it submit a surrounding form. */
function keepEnterInside(event: KeyboardEvent): void {
  if (event.key === 'Enter' && event.target instanceof HTMLInputElement) event.preventDefault()
}

export function PolicyEditor({ value, onChange, type, partition }: PolicyEditorProps): ReactNode {
  const { cards, unreadable, addStatement, updateStatement, removeStatement } = usePolicyText(value, onChange)
  const findings = useMemo(() => checkPolicy(value, { type, partition }), [value, type, partition])
  const addButton = useRef<HTMLButtonElement>(null)
  const cardOf = ({ path }: Finding): unknown => (!unreadable && path[0] === 'Statement' ? path[1] : undefined)

  function remove(index: number): void {
    removeStatement(index)
    addButton.current?.focus()
  }

  return (
    <div className="@container">
      <div className="grid grid-cols-1 items-start gap-4 @3xl:grid-cols-2">
        <fieldset role="none" disabled={unreadable} onKeyDown={keepEnterInside} className="flex min-w-0 flex-col gap-3">
          {unreadable && (
            <Notice tone="warn">The JSON cannot be read as a policy, so its statements cannot be edited here.</Notice>
          )}
          {cards.map(({ key, statement }, index) => (
            <StatementCard
              key={key}
              name={`Statement ${index + 1}`}
              type={type}
              statement={statement}
              findings={findings.filter((finding) => cardOf(finding) === index)}
              onChange={(changed) => updateStatement(index, changed)}
              onRemove={() => remove(index)}
            />
          ))}
          <Button ref={addButton} icon={Plus} disabled={unreadable} onClick={addStatement} className="self-start">
            Add statement
          </Button>
        </fieldset>
        <div className="flex min-w-0 flex-col gap-2 @3xl:sticky @3xl:top-4">
          <CodeBlock label="Policy JSON" text={value} />
          <p className="text-xs text-muted tabular-nums">
            {policySize(value).toLocaleString('en')} characters, not counting whitespace
          </p>
          <FindingList findings={findings.filter((finding) => cardOf(finding) === undefined)} />
        </div>
      </div>
    </div>
  )
}
