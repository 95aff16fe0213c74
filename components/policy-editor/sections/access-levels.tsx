import { ChevronRight } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Badge, type Tone } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { ACCESS_LEVELS, type AccessLevel, type Action } from '@/lib/policy/catalogue'

const TONES: Record<AccessLevel, Tone> = {
  List: 'neutral',
  Read: 'good',
  Write: 'warn',
  'Permissions management': 'danger',
  Tagging: 'accent',
}
const PAGE = 200

export function LevelBadge({ level }: { level: AccessLevel }): ReactNode {
  return <Badge tone={TONES[level]}>{level}</Badge>
}

export function countOfActions(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'action' : 'actions'}`
}

interface LevelsProps {
  actions: readonly Action[]
  /** What stands before a level's name. */
  control?: (level: AccessLevel, actions: readonly Action[]) => ReactNode
  count?: (actions: readonly Action[]) => string
  children: (action: Action) => ReactNode
}

function Level({ level, actions, control, count, children }: LevelsProps & { level: AccessLevel }): ReactNode {
  const [shown, setShown] = useState(0)
  return (
    <div className="text-xs">
      <div className="flex items-center gap-2 px-2">
        {control?.(level, actions)}
        <button
          type="button"
          aria-expanded={shown > 0}
          onClick={() => setShown(shown > 0 ? 0 : PAGE)}
          className="group flex h-8 min-w-0 flex-1 items-center gap-2 rounded"
        >
          <LevelBadge level={level} />
          <span className="ml-auto text-muted tabular-nums">{count?.(actions) ?? countOfActions(actions.length)}</span>
          <ChevronRight aria-hidden className="size-3.5 text-muted group-aria-expanded:rotate-90" />
        </button>
      </div>
      {shown > 0 && (
        <ul tabIndex={0} aria-label={level} className="flex max-h-64 flex-col gap-1.5 overflow-y-auto border-t p-2">
          {actions.slice(0, shown).map((action) => (
            <li key={action.id}>{children(action)}</li>
          ))}
          {actions.length > shown && (
            <li>
              <Button size="sm" onClick={() => setShown(shown + PAGE)}>
                Show more
              </Button>
            </li>
          )}
        </ul>
      )}
    </div>
  )
}

/** Actions under their access levels, each of which opens. */
export function AccessLevels({ actions, ...shared }: LevelsProps): ReactNode {
  return (
    <div className="divide-y rounded-md border bg-raised">
      {ACCESS_LEVELS.map((level) => {
        const ofLevel = actions.filter(({ accessLevel }) => accessLevel === level)
        return ofLevel.length > 0 && <Level key={level} level={level} actions={ofLevel} {...shared} />
      })}
    </div>
  )
}
