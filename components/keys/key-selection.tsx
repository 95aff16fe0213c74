'use client'

import { createContext, useContext, useState, type ReactNode } from 'react'
import { WriteButton } from '@/components/data/dialog-button'
import { Button } from '@/components/ui/button'
import { Checkbox } from '@/components/ui/input'
import type { Column } from '@/components/ui/table'
import type { AccessKeyDetail, KeyStatus } from '@/lib/model/entities'
import { count } from '@/lib/model/words'
import { BulkStatusDialog } from './bulk-status-dialog'

type Selection = [ids: ReadonlySet<string>, select: (ids: ReadonlySet<string>) => void]

const SelectionContext = createContext<Selection>([new Set(), () => undefined])

function SelectBox({ keys, label }: { keys: readonly AccessKeyDetail[]; label: string }): ReactNode {
  const [ids, select] = useContext(SelectionContext)
  const checked = keys.every(({ id }) => ids.has(id))
  function toggle(): void {
    const next = new Set(ids)
    for (const { id } of keys) next[checked ? 'delete' : 'add'](id)
    select(next)
  }
  return <Checkbox aria-label={label} checked={checked} onChange={toggle} />
}

export const SELECT_COLUMN: Column<AccessKeyDetail> = {
  id: 'select',
  header: 'Select',
  headerControl: (shown) => <SelectBox keys={shown} label="Select all that are shown" />,
  cell: (key) => <SelectBox keys={[key]} label={`Select ${key.id}`} />,
  className: 'w-0',
}

/** Holds which of `keys` are ticked, and offers what can be done to them all. */
export function KeySelection({ keys, children }: { keys: readonly AccessKeyDetail[]; children: ReactNode }): ReactNode {
  const selection = useState<ReadonlySet<string>>(new Set())
  const [ids, select] = selection
  const [status, setStatus] = useState<KeyStatus>()
  const chosen = keys.filter(({ id }) => ids.has(id))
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
      {status && <BulkStatusDialog keys={chosen} status={status} onClose={close} />}
    </SelectionContext>
  )
}
