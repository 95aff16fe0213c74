import type { ReactNode } from 'react'
import { CopyText } from '@/components/ui/copy'
import { Property } from '@/components/ui/properties'
import type { AccessKeyDetail } from '@/lib/model/entities'
import { KeyDescription } from './key-description'
import { KeyAge, KeyLastUse, KeyStatusBadge } from './key-facts'

interface KeyCardProps {
  label: string
  iamKey: AccessKeyDetail
  children?: ReactNode
}

export function KeyCard({ label, iamKey, children }: KeyCardProps): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex min-w-0 flex-col gap-2 rounded-lg border p-3">
      <div className="flex flex-wrap items-center gap-x-2.5 gap-y-1">
        <span className="font-medium">{label}</span>
        <CopyText text={iamKey.id} className="mr-auto" />
        <KeyStatusBadge iamKey={iamKey} />
      </div>
      <KeyDescription iamKey={iamKey} />
      <dl className="grid grid-cols-3 gap-2">
        <Property label="Age">
          <KeyAge iamKey={iamKey} />
        </Property>
        <Property label="Last use" wide>
          <KeyLastUse iamKey={iamKey} />
        </Property>
      </dl>
      {children}
    </div>
  )
}
