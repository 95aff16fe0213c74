import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import type { PreviewLine, ServiceActions } from '@/lib/model/preview'
import { count } from '@/lib/model/words'

function Service({ service }: { service: ServiceActions }): ReactNode {
  const rest = service.count - service.names.length
  return (
    <li className="space-y-1">
      <div className="flex flex-wrap items-center gap-1.5">
        <span className="font-medium">{service.title}</span>
        {service.levels.map(({ level, count: amount, total }) => (
          <Badge key={level} tone={level === 'Permissions management' ? 'danger' : 'neutral'}>
            {level}: {amount === total ? 'all' : total > 0 ? `${amount} of ${total}` : amount}
          </Badge>
        ))}
      </div>
      <p className="font-mono text-muted">
        {service.names.join(', ')}
        {rest > 0 && <span className="font-sans"> and {rest.toLocaleString('en')} more</span>}
      </p>
    </li>
  )
}

export function LineDetails({ line: { actions, example, direction, principal } }: { line: PreviewLine }): ReactNode {
  const otherServices = actions.serviceCount - actions.services.length
  const request = example && [
    ['Principal', example.principal],
    ['Action', example.action],
    ['Resource', principal === undefined ? example.resource : undefined],
    ...Object.entries(example.context),
  ]
  return (
    <div className="space-y-3 rounded-md bg-sunken p-3 text-xs">
      <ul aria-label="Actions by service" className="space-y-2.5">
        {actions.services.map((service) => (
          <Service key={service.prefix} service={service} />
        ))}
        {otherServices > 0 && <li className="text-muted">And {count(otherServices, 'more service')}.</li>}
        {actions.wildcards.length > 0 && (
          <li className="text-muted">
            Whatever AWS adds under <span className="font-mono">{actions.wildcards.join(', ')}</span>.
          </li>
        )}
      </ul>
      {request && (
        <div className="space-y-1 border-t pt-2.5">
          <p className="font-medium">
            For example, this request is{' '}
            {direction === 'gained' ? 'denied now, and will be allowed' : 'allowed now, and will be denied'}
          </p>
          <dl className="grid grid-cols-[fit-content(40%)_1fr] gap-x-4 gap-y-0.5">
            {request
              .filter(([, value]) => value !== undefined)
              .map(([name, value]) => (
                <div key={name} className="contents">
                  <dt className="text-muted">{name}</dt>
                  <dd className="font-mono">{value || '(empty)'}</dd>
                </div>
              ))}
          </dl>
        </div>
      )}
    </div>
  )
}
