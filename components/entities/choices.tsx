'use client'

import type { ReactNode } from 'react'
import { Loaded } from '@/components/data/loaded'
import type { Reading } from '@/components/data/use-read'
import { useRefusal } from '@/components/data/use-refusal'
import { Button } from '@/components/ui/button'
import type { Problem } from '@/lib/model/problem'
import { NameEntry, type EntryType } from './name-entry'

interface ChoicesProps {
  type: EntryType
  selected: readonly string[]
  onChange: (selected: string[]) => void
  multiple?: boolean
}

/** Choosing by name, for an operator who may not read the list. */
export function TypedChoices({
  type,
  refusal,
  selected,
  onChange,
  multiple,
}: ChoicesProps & { refusal: Problem }): ReactNode {
  return (
    <div className="flex min-w-0 flex-col gap-2">
      <NameEntry
        type={type}
        submitLabel="Choose"
        hint={`Choosing from a list needs ${refusal.action}.`}
        onEnter={(id) => onChange(multiple ? [...new Set([...selected, id])] : [id])}
      />
      {selected.length > 0 && (
        <ul aria-label="Chosen" className="divide-y rounded-lg border">
          {selected.map((id) => (
            <li key={id} className="flex min-h-9 items-center justify-between gap-2 px-3 wrap-anywhere">
              {id}
              <Button size="sm" onClick={() => onChange(selected.filter((other) => other !== id))}>
                Clear
              </Button>
            </li>
          ))}
        </ul>
      )}
    </div>
  )
}

/** A picker over a list, unless the list is refused. */
export function Choices<Value>({
  reading,
  children,
  ...props
}: ChoicesProps & { reading: Reading<Value>; children: (value: Value) => ReactNode }): ReactNode {
  const refusal = useRefusal(reading)
  if (refusal) return <TypedChoices refusal={refusal} {...props} />
  return (
    <Loaded reading={reading} rows={5}>
      {children}
    </Loaded>
  )
}
