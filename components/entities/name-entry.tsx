'use client'

import { useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Input } from '@/components/ui/input'
import type { HolderType } from '@/lib/model/entities'
import { checkName, checkPolicyArn } from '@/lib/model/names'

export type EntryType = HolderType | 'policy' | 'certificate'

interface NameEntryProps {
  type: EntryType
  submitLabel: string
  /** A name, or a policy's ARN. */
  onEnter: (id: string) => void
  hint?: ReactNode
}

/** Takes the place of a list that the operator may not read. It can sit inside a form, so it is not one. */
export function NameEntry({ type, submitLabel, onEnter, hint }: NameEntryProps): ReactNode {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  function enter(): void {
    const id = text.trim()
    const fault = type === 'policy' ? checkPolicyArn(id) : checkName(type)(id)
    setError(fault)
    if (fault) return
    setText('')
    onEnter(id)
  }
  return (
    <Field label={type === 'policy' ? 'ARN of a policy' : `Name of a ${type}`} hint={hint} error={error}>
      {(labelled) => (
        <div className="flex max-w-md gap-2">
          <Input
            {...labelled}
            value={text}
            onChange={(event) => setText(event.target.value)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return
              event.preventDefault()
              enter()
            }}
          />
          <Button onClick={enter}>{submitLabel}</Button>
        </div>
      )}
    </Field>
  )
}
