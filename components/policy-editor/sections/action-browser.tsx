import { useMemo, useState, type ReactNode } from 'react'
import { Checkbox } from '@/components/ui/input'
import type { Action, Catalogue } from '@/lib/policy/catalogue'
import { AccessLevels } from './access-levels'
import { coverageOf, withActions, withoutActions } from './action-scope'
import { hasWildcard } from './action-search'
import { useDescriptions } from './hooks'
import { Panel } from './section'
import { ServicePicker } from './service-picker'

interface ActionBrowserProps {
  catalogue: Catalogue
  values: readonly string[]
  onChange: (values: readonly string[]) => void
}

/** One service's actions, to tick one by one or a level at a time. */
export function ActionBrowser({ catalogue, values, onChange }: ActionBrowserProps): ReactNode {
  const [prefix, setPrefix] = useState(() => catalogue.indexedService(values.at(-1)?.split(':')[0] ?? '')?.prefix ?? '')
  const service = catalogue.indexedService(prefix)
  const descriptions = useDescriptions(true)
  const coverage = useMemo(() => coverageOf(catalogue, values), [catalogue, values])
  const isTicked = ({ id }: Action): boolean => coverage.has(id)
  const isByWildcard = ({ id }: Action): boolean => hasWildcard(coverage.get(id) ?? '')

  function toggle(actions: readonly Action[]): void {
    onChange(actions.every(isTicked) ? withoutActions(values, actions) : withActions(catalogue, values, actions))
  }

  return (
    <Panel label="Action browser">
      <div className="flex items-center gap-2">
        <ServicePicker catalogue={catalogue} prefix={prefix} onChange={setPrefix} autoFocus />
        {service && <p className="min-w-0 flex-1 truncate text-xs text-muted">{service.title}</p>}
      </div>
      {service && (
        <AccessLevels
          key={prefix}
          actions={service.actions}
          count={(actions) =>
            `${actions.filter(isTicked).length} of ${actions.length}${actions.every(isByWildcard) ? ', by wildcard' : ''}`
          }
          control={(level, actions) => (
            <Checkbox
              aria-label={`All ${level} actions`}
              ref={(box) => {
                if (box) box.indeterminate = actions.some(isTicked) && !actions.every(isTicked)
              }}
              checked={actions.every(isTicked)}
              disabled={actions.every(isByWildcard)}
              onChange={() => toggle(actions)}
            />
          )}
        >
          {(action) => (
            <Checkbox checked={isTicked(action)} disabled={isByWildcard(action)} onChange={() => toggle([action])}>
              <span className="font-mono wrap-anywhere">{action.name}</span>
              {isByWildcard(action) && <span className="text-accent"> covered by {coverage.get(action.id)}</span>}
              <span className="block text-muted">{descriptions?.get(action.id)}</span>
            </Checkbox>
          )}
        </AccessLevels>
      )}
    </Panel>
  )
}
