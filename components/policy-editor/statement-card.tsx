import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Input } from '@/components/ui/input'
import { Segmented } from '@/components/ui/segmented'
import type { Finding, PolicyType } from '@/lib/policy'
import { ActionsSection } from './sections/actions-section'
import { ConditionsSection } from './sections/conditions-section'
import { FindingList } from './finding-list'
import { PrincipalsSection } from './sections/principals-section'
import { ResourcesSection } from './sections/resources-section'
import type { SectionProps } from './sections/section'

const EFFECTS = [
  { value: 'Allow', label: 'Allow' },
  { value: 'Deny', label: 'Deny' },
] as const

interface StatementCardProps extends SectionProps {
  name: string
  type: PolicyType
  findings: readonly Finding[]
  onRemove: () => void
}

export function StatementCard({ name, type, findings, onRemove, ...section }: StatementCardProps): ReactNode {
  const { statement, onChange } = section
  const hasResources = statement.resources.length + statement.notResources.length > 0
  return (
    <div role="group" aria-label={name} className="rounded-lg border bg-raised">
      <div className="flex flex-wrap items-center gap-2 px-3 py-2.5">
        <p className="mr-1 font-semibold">{name}</p>
        <Segmented
          label="Effect"
          options={EFFECTS}
          value={statement.effect}
          onChange={(effect) => onChange(statement.copy((draft) => draft.effect(effect)))}
        />
        <div className="flex min-w-0 flex-1 basis-44 items-center gap-1.5">
          <Input
            aria-label="Sid"
            placeholder="Sid (optional)"
            value={statement.sid ?? ''}
            onChange={({ target }) => onChange(statement.copy((draft) => draft.sid(target.value || undefined)))}
          />
          <Button variant="ghost" icon={Trash2} aria-label={`Remove ${name.toLowerCase()}`} onClick={onRemove} />
        </div>
      </div>
      <PrincipalsSection statement={statement} />
      <ActionsSection {...section} />
      {(type !== 'trust' || hasResources) && <ResourcesSection {...section} />}
      <ConditionsSection {...section} />
      <FindingList findings={findings} className="border-t px-3 py-2.5" />
    </div>
  )
}
