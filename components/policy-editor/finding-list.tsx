import clsx from 'clsx'
import { CircleAlert, CircleDashed } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Finding } from '@/lib/policy'

export function FindingList({ findings, className }: { findings: readonly Finding[]; className?: string }): ReactNode {
  if (findings.length === 0) return null
  return (
    <ul className={clsx('flex flex-col gap-1 text-xs', className)}>
      {findings.map(({ code, message, line }, index) => {
        // What is merely not filled in yet is a next step, not a mistake.
        const toDo = code.startsWith('missing-')
        const Icon = toDo ? CircleDashed : CircleAlert
        return (
          <li key={index} className={clsx('flex gap-1.5', toDo ? 'text-muted' : 'text-danger')}>
            <Icon aria-hidden className="mt-px size-3.5 shrink-0" />
            <span className="min-w-0 wrap-anywhere">{toDo ? message : `Line ${line}: ${message}`}</span>
          </li>
        )
      })}
    </ul>
  )
}
