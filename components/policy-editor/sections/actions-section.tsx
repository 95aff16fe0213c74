import type { ReactNode } from 'react'
import { NegatableSection } from './negatable-section'
import type { SectionProps } from './section'

export function ActionsSection({ statement, onChange }: SectionProps): ReactNode {
  return (
    <NegatableSection
      element="Action"
      example="s3:GetObject or s3:List*"
      listed={statement.actions}
      excepted={statement.notActions}
      onChange={(listed, excepted) => onChange(statement.copy((draft) => draft.actions(listed).notActions(excepted)))}
    />
  )
}
