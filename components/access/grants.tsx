'use client'

import { useState, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { Badge } from '@/components/ui/badge'
import { EntityLink } from '@/components/ui/entity-link'
import type { AllowedResources, Origin } from '@/lib/insights/access/grants'
import { describeLevel } from '@/lib/model/organization'
import { inUtc } from '@/lib/model/temporary'

function OriginLinks({ origin }: { origin: Origin }): ReactNode {
  const { paths } = useAccount()
  if ('trustOf' in origin)
    return <EntityLink href={paths.trustPolicy(origin.trustOf)}>Trust policy of {origin.trustOf}</EntityLink>
  if ('policyOf' in origin) return <span className="font-medium">Policy of the {origin.policyOf}</span>
  if ('guardrail' in origin) {
    const { layer, name, level } = origin.guardrail
    return (
      <>
        <span className="font-medium">
          {layer.toUpperCase()} {name}
        </span>
        <span className="text-muted">, attached to {describeLevel(level)}</span>
      </>
    )
  }
  const { source, group, until } = origin
  return (
    <>
      <EntityLink href={'arn' in source ? paths.policy(source.arn) : paths.inlinePolicy(source.holder, source.name)}>
        {source.name}
      </EntityLink>
      <span className="text-muted">
        {'holder' in source && ' (inline)'}
        {group && ' through '}
      </span>
      {group && <EntityLink href={paths.holder({ type: 'group', name: group })}>{group}</EntityLink>}
      {until && <span className="text-muted">, until {inUtc(until)}</span>}
    </>
  )
}

export function Origins({ origins }: { origins: readonly Origin[] }): ReactNode {
  return (
    <ul className="min-w-0 wrap-anywhere">
      {origins.map((origin, at) => (
        <li key={at}>
          <OriginLinks origin={origin} />
        </li>
      ))}
    </ul>
  )
}

export function MoreButton({ onClick, children }: { onClick: () => void; children: ReactNode }): ReactNode {
  return (
    <button type="button" onClick={onClick} className="min-h-6 text-xs link">
      {children}
    </button>
  )
}

const FIRST_RESOURCES = 4

/** Resources and the keys that they depend on. `bare` leaves out the resource, for a question that names it. */
export function ResourceList({ openings, bare }: { openings: readonly AllowedResources[]; bare?: boolean }): ReactNode {
  const [all, setAll] = useState(false)
  const code = (text: string): ReactNode => <span className="font-mono text-ink">{text}</span>
  return (
    <ul className="min-w-0 space-y-1 text-xs leading-5 wrap-anywhere text-muted">
      {openings.slice(0, all ? undefined : FIRST_RESOURCES).map(({ resource, except, partly, conditionKeys }, at) => (
        <li key={at}>
          {!bare && (
            <p>
              On {partly && 'part of '}
              {resource === '*' ? 'every resource' : code(resource)}
              {except.length > 0 && <> except {code(except.join(', '))}</>}
            </p>
          )}
          {conditionKeys.length > 0 && (
            <p>
              <Badge tone="warn">Depends on</Badge> {code(conditionKeys.join(', '))}
            </p>
          )}
        </li>
      ))}
      {!all && openings.length > FIRST_RESOURCES && (
        <li>
          <MoreButton onClick={() => setAll(true)}>{openings.length - FIRST_RESOURCES} more</MoreButton>
        </li>
      )}
    </ul>
  )
}
