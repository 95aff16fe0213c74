import clsx from 'clsx'
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Tone } from './badge'

const LOOKS = {
  neutral: { Icon: Info, box: 'bg-sunken', mark: 'text-muted' },
  accent: { Icon: Info, box: 'border-accent/25 bg-accent-soft', mark: 'text-accent' },
  good: { Icon: CircleCheck, box: 'border-good/25 bg-good-soft', mark: 'text-good' },
  warn: { Icon: TriangleAlert, box: 'border-warn/25 bg-warn-soft', mark: 'text-warn' },
  danger: { Icon: CircleAlert, box: 'border-danger/25 bg-danger-soft', mark: 'text-danger' },
}

interface NoticeProps {
  tone?: Tone
  title?: ReactNode
  action?: ReactNode
  children?: ReactNode
}

export function Notice({ tone = 'neutral', title, action, children }: NoticeProps): ReactNode {
  const { Icon, box, mark } = LOOKS[tone]
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={clsx('flex flex-wrap items-start gap-2.5 rounded-lg border px-3 py-2.5', box)}
    >
      <Icon aria-hidden className={clsx('mt-0.5 size-4 shrink-0', mark)} />
      <div className="min-w-0 flex-1 basis-52 space-y-1 wrap-anywhere">
        {title && <p className="font-medium">{title}</p>}
        {children && <div className="space-y-1">{children}</div>}
      </div>
      {action}
    </div>
  )
}
