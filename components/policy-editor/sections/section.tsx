import type { ReactNode } from 'react'
import type { Statement } from '@/lib/policy'

/** What every part of a statement's card takes. */
export interface SectionProps {
  statement: Statement
  onChange: (statement: Statement) => void
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string
  aside?: ReactNode
  children: ReactNode
}): ReactNode {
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
