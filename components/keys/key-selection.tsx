'use client'

import { createContext, useContext, useMemo, useState, type ReactNode } from 'react'
import { Checkbox } from '@/components/ui/input'
import { onDemand } from '@/components/ui/on-demand'
import type { Column } from '@/components/ui/table'
import type { KeyRow } from '@/lib/model/key-list'

const SelectionBar = onDemand(async () => (await import('./selection-bar')).SelectionBar)

type Selection = [slots: ReadonlySet<string>, select: (ids: ReadonlySet<string>) => void]

const SelectionContext = createContext<Selection>([new Set(), () => undefined])

function SelectBox({ keys, label }: { keys: readonly KeyRow[]; label: string }): ReactNode {
  const [slots, select] = useContext(SelectionContext)
  const checked = keys.every(({ slot }) => slots.has(slot))
  function toggle(): void {
    const next = new Set(slots)
    for (const { slot } of keys) next[checked ? 'delete' : 'add'](slot)
    select(next)
  }
  return <Checkbox aria-label={label} checked={checked} onChange={toggle} />
}

export const SELECT_COLUMN: Column<KeyRow> = {
  id: 'select',
  header: 'Select',
  headerControl: (shown) => <SelectBox keys={shown} label="Select all that are shown" />,
  cell: (key) => <SelectBox keys={[key]} label={`Select ${key.id ?? `a key of ${key.userName}`}`} />,
  className: 'w-0',
}

/** Holds which of `keys` are ticked. */
export function KeySelection({ keys, children }: { keys: readonly KeyRow[]; children: ReactNode }): ReactNode {
  const [slots, select] = useState<ReadonlySet<string>>(new Set())
  const selection = useMemo((): Selection => [slots, select], [slots])
  const chosen = keys.filter(({ slot }) => slots.has(slot))
  return (
    <SelectionContext value={selection}>
      {children}
      {slots.size > 0 && <SelectionBar chosen={chosen} onClear={() => select(new Set())} />}
    </SelectionContext>
  )
}
