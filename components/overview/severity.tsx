import clsx from 'clsx'
import type { ReactNode } from 'react'
import { SEVERITIES, type Severity } from '@/lib/model/audit'

const SEVERITY_LOOKS: Record<Severity, { label: string; text: string }> = {
  critical: { label: 'Critical', text: 'text-danger' },
  high: { label: 'High', text: 'text-danger' },
  medium: { label: 'Medium', text: 'text-warn' },
  low: { label: 'Low', text: 'text-muted' },
}

/** More bars for worse, so that colour is not the only sign. */
export function SeverityLabel({ severity, className }: { severity: Severity; className?: string }): ReactNode {
  const { label, text } = SEVERITY_LOOKS[severity]
  const lit = SEVERITIES.length - SEVERITIES.indexOf(severity)
  return (
    <span className={clsx('flex shrink-0 items-center gap-1.5 text-xs font-medium', text, className)}>
      <svg aria-hidden viewBox="0 0 15 12" className="h-3 w-3.75">
        {SEVERITIES.map((_, bar) => (
          <rect
            key={bar}
            x={bar * 4}
            y={9 - bar * 3}
            width="3"
            height={3 + bar * 3}
            rx="0.75"
            className={bar < lit ? 'fill-current' : 'fill-line'}
          />
        ))}
      </svg>
      {label}
    </span>
  )
}
