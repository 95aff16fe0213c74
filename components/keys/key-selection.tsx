'use client'

import dynamic from 'next/dynamic'
import { createContext, useContext, useMemo, useState, type ReactNode } from 'react'
import { WriteButton } from '@/components/data/dialog-button'
import { Button } from '@/components/ui/button'
import { Checkbox } from '@/components/ui/input'
import type { Column } from '@/components/ui/table'
import type { KeyStatus } from '@/lib/model/entities'
import type { KeyRow } from '@/lib/model/key-list'
import { count } from '@/lib/model/words'

const CheckedBulkDialog = dynamic(async () => (await import('./checked-bulk-dialog')).CheckedBulkDialog, {
  loading: () => null,
})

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

/** Holds which of `keys` are ticked, and offers what can be done to them all. */
export function KeySelection({ keys, children }: { keys: readonly KeyRow[]; children: ReactNode }): ReactNode {
  const [slots, select] = useState<ReadonlySet<string>>(new Set())
  const selection = useMemo((): Selection => [slots, select], [slots])
  const [status, setStatus] = useState<KeyStatus>()
  const chosen = keys.filter(({ slot }) => slots.has(slot))
  function close(started: boolean): void {
    setStatus(undefined)
    if (started) select(new Set())
  }
  return (
    <SelectionContext value={selection}>
      {children}
      {chosen.length > 0 && (
        <div
          role="group"
          aria-label="Selection"
          className="sticky bottom-4 flex w-fit flex-wrap items-center gap-2 rounded-lg border border-line-strong bg-raised py-2 pr-2 pl-3 shadow-lg"
        >
          <span className="mr-2 font-medium">{count(chosen.length, 'key')} selected</span>
          <WriteButton size="sm" onClick={() => setStatus('Inactive')}>
            Deactivate…
          </WriteButton>
          <WriteButton size="sm" onClick={() => setStatus('Active')}>
            Reactivate…
          </WriteButton>
          <Button size="sm" variant="ghost" onClick={() => select(new Set())}>
            Clear
          </Button>
        </div>
      )}
      {status && <CheckedBulkDialog rows={chosen} status={status} onClose={close} />}
    </SelectionContext>
  )
}
