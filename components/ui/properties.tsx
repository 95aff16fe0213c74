import clsx from 'clsx'
import type { ReactNode } from 'react'

export function Properties({ children }: { children: ReactNode }): ReactNode {
  return <dl className="grid grid-cols-2 gap-x-8 gap-y-3 rounded-lg border px-4 py-3.5 lg:grid-cols-4">{children}</dl>
}

export function Property({ label, wide, children }: { label: string; wide?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className={clsx('min-w-0', wide && 'col-span-2')}>
      <dt className="text-xs text-muted">{label}</dt>
      <dd className="mt-0.5 wrap-anywhere">{children}</dd>
    </div>
  )
}
