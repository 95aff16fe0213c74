'use client'

import { useId, useMemo, useState, type ReactNode } from 'react'
import { SearchInput } from './input'
import { EmptyState } from './placeholders'
import { matcherOf } from './rows'

interface PickerOption {
  value: string
  label: string
  note?: ReactNode
  disabled?: boolean
}

interface PickerProps {
  /** What is being chosen, in the plural. */
  label: string
  options: readonly PickerOption[]
  selected: readonly string[]
  onChange: (selected: string[]) => void
  multiple?: boolean
}

const SHOWN = 50

/** The choices often arrive after their dialog has opened, which had only what follows them to put the focus on. */
function takeFocus(search: HTMLInputElement | null): void {
  if (document.activeElement?.closest('[data-dialog-footer], [data-after-choice]')) search?.focus()
}

/** Chooses from a long list by search. What is chosen stays in view, whatever the search. */
export function Picker({ label, options, selected, onChange, multiple }: PickerProps): ReactNode {
  const name = useId()
  const [query, setQuery] = useState('')
  const matching = useMemo(() => {
    const matches = matcherOf(query)
    const wanted = query.trim().toLowerCase()
    const isExact = (option: PickerOption): number => Number(option.label.toLowerCase() === wanted)
    return options.filter((option) => matches(option.label.toLowerCase())).sort((a, b) => isExact(b) - isExact(a))
  }, [options, query])
  const first = matching.slice(0, SHOWN)
  const shown = [...options.filter((option) => selected.includes(option.value) && !first.includes(option)), ...first]

  function toggle(value: string): void {
    if (!multiple) onChange([value])
    else onChange(selected.includes(value) ? selected.filter((other) => other !== value) : [...selected, value])
  }

  return (
    <div className="flex min-w-0 flex-col gap-2">
      <SearchInput
        ref={takeFocus}
        label={`Search ${label.toLowerCase()}`}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        // Enter in a search box should not submit the form around it.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      {shown.length === 0 ? (
        <EmptyState>
          {options.length
            ? `Nothing matches “${query}”. Try fewer letters.`
            : `No ${label.toLowerCase()}. Create one first, then come back.`}
        </EmptyState>
      ) : (
        <div role="group" aria-label={label} className="max-h-64 divide-y overflow-y-auto rounded-lg border">
          {shown.map((option) => (
            <label
              key={option.value}
              className="flex min-h-9 cursor-pointer items-center gap-2.5 px-3 hover:bg-hover has-checked:bg-accent-soft has-disabled:cursor-not-allowed has-disabled:text-muted"
            >
              <input
                type={multiple ? 'checkbox' : 'radio'}
                name={name}
                aria-label={option.label}
                checked={selected.includes(option.value)}
                disabled={option.disabled}
                onChange={() => toggle(option.value)}
              />
              <span className="min-w-0 flex-1 wrap-anywhere">{option.label}</span>
              <span className="text-xs text-muted">{option.note}</span>
            </label>
          ))}
        </div>
      )}
      {matching.length > SHOWN && (
        <p className="text-xs text-muted">
          Showing {SHOWN} of {matching.length.toLocaleString('en')}. Search to find the rest.
        </p>
      )}
    </div>
  )
}
