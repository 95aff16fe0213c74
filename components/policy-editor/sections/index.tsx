import type { ReactNode } from 'react'
import { ActionsSection } from './actions-section'
import { ConditionsSection } from './conditions-section'
import { PrincipalsSection } from './principals-section'
import { ResourcesSection } from './resources-section'
import type { SectionProps } from './section'
import { useEnvironment } from '../environment'

/** The sections that the policy's type needs, and any other that the statement has. */
export function StatementSections({ statement, onChange }: SectionProps): ReactNode {
  const { type } = useEnvironment()
  const hasResources = statement.resources.length + statement.notResources.length > 0
  return (
    <>
      <PrincipalsSection statement={statement} />
      <ActionsSection statement={statement} onChange={onChange} />
      {(type !== 'trust' || hasResources) && <ResourcesSection statement={statement} onChange={onChange} />}
      <ConditionsSection statement={statement} onChange={onChange} />
    </>
  )
}
