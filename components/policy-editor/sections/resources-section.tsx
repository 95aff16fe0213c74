import type { ReactNode } from 'react'
import { NegatableSection } from './negatable-section'
import type { SectionProps } from './section'

export function ResourcesSection({ statement, onChange }: SectionProps): ReactNode {
  return (
    <NegatableSection
      element="Resource"
      example="An ARN, or * for all"
      listed={statement.resources}
      excepted={statement.notResources}
      onChange={(listed, excepted) =>
        onChange(statement.copy((draft) => draft.resources(listed).notResources(excepted)))
      }
    />
  )
}
