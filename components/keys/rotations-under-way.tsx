'use client'

import { useEffect, type ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { STAGES, StatusLine, useRotationStatuses } from '@/components/rotation/status'
import { ButtonLink } from '@/components/ui/button'
import { Section } from '@/components/ui/page'
import { Time } from '@/components/ui/time'
import type { AccessKeyDetail } from '@/lib/model/entities'
import type { RotationStatus } from '@/lib/model/rotation-plan'
import type { KeyNotes } from './key-columns'

function noteOf({ stage, dueAt, waitingFor, problem }: RotationStatus): ReactNode {
  return (
    <p
      title={problem ?? (waitingFor && `Waiting for: ${waitingFor}`)}
      className="w-0 min-w-full truncate text-xs text-muted"
    >
      {STAGES[stage].text}
      {dueAt && (
        <>
          {' · '}
          <Time at={dueAt} />
        </>
      )}
    </p>
  )
}

interface RotationsProps {
  /** Those of the users on screen who are in rotation. */
  keys: readonly AccessKeyDetail[]
  /** Given a few words for the row of each old key. */
  onNotes: (notes: KeyNotes) => void
}

export function RotationsUnderWay({ keys, onNotes }: RotationsProps): ReactNode {
  const { paths } = useAccount()
  const { data, error } = useRotationStatuses(keys)
  useEffect(() => {
    onNotes(Object.fromEntries((data ?? []).map((status) => [status.oldKeyId, noteOf(status)])))
    return () => onNotes({})
  }, [data, onNotes])

  if (error) {
    const look = error.problem.kind === 'store-away' ? 'text-xs wrap-anywhere text-muted' : 'text-warn'
    return <p className={look}>Where the rotations stand could not be read. {error.problem.message}</p>
  }
  if (!data?.length) return null
  return (
    <Section title="Rotations under way">
      <ul aria-label="Rotations under way" className="divide-y rounded-lg border">
        {data.map((status) => (
          <li key={status.user} className="grid items-start gap-x-3 gap-y-1 px-3 py-2.5 sm:grid-cols-[11rem_1fr_auto]">
            <span className="font-medium wrap-anywhere">{status.user}</span>
            <StatusLine status={status} />
            <ButtonLink size="sm" className="-my-1 w-fit" href={paths.rotation(status.user, status.oldKeyId)}>
              Open
            </ButtonLink>
          </li>
        ))}
      </ul>
    </Section>
  )
}
