'use client'

import clsx from 'clsx'
import { useState, type ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import type { AccessLine, ServiceAccess } from '@/lib/insights/access/effective'
import { isUnlimited } from '@/lib/insights/access/grants'
import { inUtc } from '@/lib/model/temporary'
import { ACCESS_LEVELS } from '@/lib/policy/catalogue'
import { MoreButton, ResourceList, Origins } from './grants'
import { OpeningRow, RowChevron } from './opening-row'

const COLUMNS = 'lg:grid lg:grid-cols-[minmax(0,1fr)_repeat(5,5.5rem)]'
const FIRST_ACTIONS = 6

const shortName = (level: string): string => level.split(' ')[0]!

export function LevelHeadings(): ReactNode {
  return (
    <div aria-hidden className={clsx('hidden gap-x-2 border-b px-3 py-2 text-xs font-medium text-muted', COLUMNS)}>
      <span className="pl-5.5">Service</span>
      {ACCESS_LEVELS.map((level) => (
        <span key={level}>{shortName(level)}</span>
      ))}
    </div>
  )
}

function Line({ line }: { line: AccessLine }): ReactNode {
  const [all, setAll] = useState(false)
  const levels = [...ACCESS_LEVELS, undefined]
    .map((level) => ({ level, ids: line.actions.filter((action) => action.level === level).map(({ id }) => id) }))
    .filter(({ ids }) => ids.length > 0)
  return (
    <li className="grid gap-x-6 gap-y-2 py-2.5 pr-3 pl-3 md:grid-cols-[3fr_2fr] md:pl-8.5">
      <div className="min-w-0 text-xs leading-5">
        {levels.map(({ level, ids }) => (
          <p key={level ?? ''} className="flex gap-2">
            <span className="w-20 shrink-0 text-muted">{level ? shortName(level) : 'Not in AWS’s list'}</span>
            <span className="min-w-0 font-mono wrap-anywhere">
              {ids
                .slice(0, all ? undefined : FIRST_ACTIONS)
                .map((id) => (level ? id.slice(id.indexOf(':') + 1) : id))
                .join(', ')}
              {!all && ids.length > FIRST_ACTIONS && (
                <span className="ml-1 inline-block font-sans text-muted">and {ids.length - FIRST_ACTIONS} more</span>
              )}
            </span>
          </p>
        ))}
        {!all && levels.some(({ ids }) => ids.length > FIRST_ACTIONS) && (
          <MoreButton onClick={() => setAll(true)}>Show all {line.actions.length} actions</MoreButton>
        )}
      </div>
      <div className="min-w-0 space-y-0.5">
        {line.doubt && <p className="text-xs text-warn">Undecided. {line.doubt}</p>}
        <Origins origins={line.origins} />
        <ResourceList openings={line.openings} />
      </div>
    </li>
  )
}

export function ServiceRow({ service, startsOpen }: { service: ServiceAccess; startsOpen: boolean }): ReactNode {
  const { prefix, title, levels, lines, full } = service
  const openings = full ? [] : lines.flatMap((line) => line.openings)
  const [until, ...otherEnds] = new Set(lines.map((line) => line.until))
  return (
    <OpeningRow
      startsOpen={startsOpen}
      className={clsx('lg:gap-x-2', COLUMNS)}
      details={
        <ul aria-label={`Access to ${prefix}`} className="divide-y border-t bg-sunken">
          {lines.map((line, at) => (
            <Line key={at} line={line} />
          ))}
        </ul>
      }
    >
      <span className="flex w-full min-w-0 flex-wrap items-center gap-x-2 wrap-anywhere">
        <RowChevron />
        <span className="font-mono text-xs font-medium">{prefix}</span>
        <span className="text-muted">{title !== prefix && title}</span>
        {full && <Badge tone="accent">Full access</Badge>}
        {otherEnds.length > 0 ? <Badge>Partly temporary</Badge> : until && <Badge>Until {inUtc(until)}</Badge>}
        {openings.some((one) => !isUnlimited({ ...one, conditionKeys: [] })) && <Badge>Some resources</Badge>}
        {openings.some(({ conditionKeys }) => conditionKeys.length > 0) && <Badge tone="warn">Conditions</Badge>}
        {lines.some(({ doubt }) => doubt) && <Badge tone="warn">Undecided</Badge>}
      </span>
      {levels.map(({ level, allowed, total }) => (
        <span key={level} className={clsx('text-xs tabular-nums', allowed === 0 && 'text-muted max-lg:hidden')}>
          <span className="text-muted lg:sr-only">{shortName(level)} </span>
          {allowed === 0 ? '–' : allowed === total ? `All ${total}` : `${allowed} of ${total}`}
        </span>
      ))}
    </OpeningRow>
  )
}
