import { ListTree, Plus } from 'lucide-react'
import { memo, useCallback, useDeferredValue, useMemo, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { useEnvironment } from '../environment'
import { AccessLevels, countOfActions, LevelBadge } from './access-levels'
import { ActionBrowser } from './action-browser'
import { missingDependents } from './action-scope'
import { hasWildcard, isActionPattern, searchActions, searchTrustActions } from './action-search'
import type { ChipLook } from './chips'
import { useDescriptions } from './hooks'
import { NegatableSection, type BothForms, type ListProps } from './negatable-section'
import { Panel, type Edit } from './section'
import { ValueList } from './value-list'

const DEPENDENTS_SHOWN = 6

function Dependents({ values, onChange }: Pick<ListProps<string>, 'values' | 'onChange'>): ReactNode {
  const environment = useEnvironment()
  const settled = useDeferredValue(values)
  const missing = useMemo(
    () => (environment.catalogue ? missingDependents(environment.catalogue, settled) : []),
    [environment, settled],
  )
  if (missing.length === 0) return null
  const add = (ids: string[]): void => onChange([...values, ...ids.filter((id) => !values.includes(id))])
  return (
    <div role="group" aria-label="Dependent actions" className="flex flex-wrap items-center gap-1 text-xs">
      <span className="mr-1 text-muted">May also need</span>
      {missing.slice(0, DEPENDENTS_SHOWN).map(({ id, neededBy }) => (
        <button
          key={id}
          type="button"
          aria-label={`Add ${id}`}
          title={`For ${neededBy}`}
          onClick={() => add([id])}
          className="flex min-h-6 items-center gap-1 rounded border border-dashed border-line-strong px-1.5 font-mono wrap-anywhere hover:bg-hover"
        >
          <Plus aria-hidden className="size-3 shrink-0" />
          {id}
        </button>
      ))}
      {missing.length > DEPENDENTS_SHOWN && (
        <span className="text-muted">and {missing.length - DEPENDENTS_SHOWN} more, offered as you add these</span>
      )}
    </div>
  )
}

function ActionList({ noun, negated, values, onChange, allows }: ListProps<string> & { allows: boolean }): ReactNode {
  const { catalogue, type } = useEnvironment()
  const [used, setUsed] = useState(false)
  const [browsing, setBrowsing] = useState(false)
  const [expanded, setExpanded] = useState<string>()
  if (expanded !== undefined && !values.includes(expanded)) setExpanded(undefined)
  const descriptions = useDescriptions(used)
  const expansion = useMemo(() => (expanded ? catalogue?.expand(expanded) : undefined), [catalogue, expanded])

  const suggest = useCallback(
    (typed: string) => {
      if (!catalogue) return []
      const hits =
        type === 'trust' ? searchTrustActions(catalogue, typed) : searchActions(catalogue, typed, descriptions)
      return hits.map(({ id, accessLevel }) => ({
        value: id,
        note: <LevelBadge level={accessLevel} />,
        description: descriptions
          ?.get(id)
          ?.replace(/^Grants permission to (.)/, (_, first: string) => first.toUpperCase()),
      }))
    },
    [catalogue, type, descriptions],
  )

  const lookOf = useCallback(
    (value: string): ChipLook => {
      if (!catalogue) return {}
      if (!hasWildcard(value)) {
        const action = catalogue.action(value)
        return action ? { title: action.accessLevel } : { warning: 'unknown' }
      }
      const { length } = catalogue.expand(value)
      if (length === 0) return { warning: 'matches nothing' }
      const open = value === expanded
      const content = countOfActions(length)
      const onClick = (): void => setExpanded(open ? undefined : value)
      return { button: { label: `${content} in ${value}`, content, expanded: open, onClick } }
    },
    [catalogue, expanded],
  )

  return (
    <>
      <ValueList
        label={`Add ${noun}`}
        placeholder={type === 'trust' ? 'sts:AssumeRole' : 'Search, or type s3:Get*'}
        values={values}
        onChange={onChange}
        onFocus={() => setUsed(true)}
        suggest={suggest}
        isValue={isActionPattern}
        lookOf={lookOf}
      >
        {catalogue && type !== 'trust' && (
          <Button icon={ListTree} aria-expanded={browsing} onClick={() => setBrowsing(!browsing)}>
            Browse
          </Button>
        )}
      </ValueList>
      {expansion && (
        <Panel key={expanded} label={`Expansion of ${expanded}`}>
          <p className="text-xs wrap-anywhere text-muted">
            <span className="font-mono text-ink">{expanded}</span> matches these, and any like them that AWS adds later.
          </p>
          <AccessLevels actions={expansion}>
            {({ id }) => <span className="font-mono wrap-anywhere">{id}</span>}
          </AccessLevels>
        </Panel>
      )}
      {browsing && catalogue && type !== 'trust' && (
        <ActionBrowser catalogue={catalogue} values={values} onChange={onChange} />
      )}
      {allows && !negated && type === 'identity' && <Dependents values={values} onChange={onChange} />}
    </>
  )
}

export const ActionsSection = memo(function ActionsSection(
  props: BothForms<string> & { allows: boolean; edit: Edit },
): ReactNode {
  const { allows, edit, ...forms } = props
  return (
    <NegatableSection
      element="Action"
      {...forms}
      onChange={(listed, excepted) => edit((draft) => draft.actions(listed).notActions(excepted))}
    >
      {(list) => <ActionList {...list} allows={allows} />}
    </NegatableSection>
  )
})
