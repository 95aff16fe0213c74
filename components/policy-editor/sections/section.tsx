import type { ReactNode } from 'react'
import type { Statement, StatementBuilder } from '@/lib/policy'

/** Changes the statement as it is now, and gives the result. */
export type Edit = (change: (draft: StatementBuilder) => StatementBuilder) => Statement

interface SectionProps {
  title: string
  aside?: ReactNode
  children: ReactNode
}

export function Section({ title, aside, children }: SectionProps): ReactNode {
  return (
    <div className="flex flex-col gap-1.5 border-t px-3 py-2.5">
      <div className="flex flex-wrap items-center justify-between gap-x-3">
        <p className="font-medium">{title}</p>
        {aside}
      </div>
      {children}
    </div>
  )
}

/** A picker or a form that opens inside a section. */
export function Panel({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex min-w-0 flex-col gap-2 rounded-md border bg-sunken p-2">
      {children}
    </div>
  )
}
