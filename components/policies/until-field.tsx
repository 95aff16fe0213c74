'use client'

import { useState, type ReactNode } from 'react'
import { Field } from '@/components/ui/field'
import { Input, Select } from '@/components/ui/input'
import type { Timestamp } from '@/lib/model/entities'
import { inUtc, toWholeSecond } from '@/lib/model/temporary'

const HOUR_MS = 3_600_000
const LENGTHS = { '1 hour': 1, '8 hours': 8, 'A day': 24, 'A week': 168 }
const NO_END = 'No end'
const CHOSEN = 'Until a date and time'
type Choice = keyof typeof LENGTHS | typeof NO_END | typeof CHOSEN

const local = new Intl.DateTimeFormat('en-GB', {
  ...{ weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' },
  ...{ hour: '2-digit', minute: '2-digit', timeZoneName: 'short' },
})

/** In the person's zone, and in UTC as the policy has it. */
export const inBothZones = (time: Timestamp): string =>
  new Date(time).getTimezoneOffset() === 0 ? inUtc(time) : `${local.format(new Date(time))} (${inUtc(time)})`

interface Ending {
  /** An end is wanted, though it may not be filled in yet. */
  wanted: boolean
  until?: Timestamp
  /** Why the form cannot be sent. */
  blocker?: string
  field: ReactNode
}

/** How long a grant lasts. With `extending`, an end is required, and lengths count from that time if it is yet to come. */
export function useEnding(note: ReactNode, extending?: Timestamp): Ending {
  // A length is fixed when it is chosen, so that the end that was previewed is the one that is written.
  const choose = (choice: Choice): { choice: Choice; from: number } => ({
    choice,
    from: Math.max(Date.now(), extending ? Date.parse(extending) : 0),
  })
  const [{ choice, from }, setChoice] = useState(() => choose(extending ? '1 hour' : NO_END))
  const [typed, setTyped] = useState('')
  const wanted = choice !== NO_END
  const time = choice === NO_END ? NaN : choice === CHOSEN ? Date.parse(typed) : from + LENGTHS[choice] * HOUR_MS
  const error = time <= from ? `Choose a time after ${inBothZones(toWholeSecond(from))}.` : undefined
  const until = time > from ? toWholeSecond(time) : undefined
  const choices = [...(extending ? [] : [NO_END]), ...Object.keys(LENGTHS), CHOSEN]
  const field = (
    <div data-after-choice className="flex flex-col gap-2">
      <div className="grid gap-3 sm:grid-cols-2">
        <Field label={extending ? 'Extend by' : 'For how long'}>
          {(control) => (
            <Select {...control} value={choice} onChange={({ target }) => setChoice(choose(target.value as Choice))}>
              {choices.map((one) => (
                <option key={one}>{one}</option>
              ))}
            </Select>
          )}
        </Field>
        {choice === CHOSEN && (
          <Field label="End, in your time zone" error={error}>
            {(control) => (
              <Input
                {...control}
                type="datetime-local"
                max="9998-12-31T23:59"
                value={typed}
                onChange={({ target }) => setTyped(target.value)}
              />
            )}
          </Field>
        )}
      </div>
      {wanted && (
        <p className="text-muted">
          {until && <strong className="font-medium text-ink">Ends {inBothZones(until)}. </strong>}
          {note}
        </p>
      )}
    </div>
  )
  return { wanted, until, field, blocker: wanted && !until ? (error ?? 'Give the date and time first.') : undefined }
}
