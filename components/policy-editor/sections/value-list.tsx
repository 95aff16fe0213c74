import { X } from 'lucide-react'
import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { Input } from '@/components/ui/input'

interface ValueListProps {
  label: string
  placeholder: string
  values: readonly string[]
  onChange: (values: readonly string[]) => void
}

/** Chips, and an input for one more. What is being typed is already the last of `values`; Enter makes it a chip. */
export function ValueList({ label, placeholder, values, onChange }: ValueListProps): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const [typed, setTyped] = useState('')
  const pending = typed.trim() === '' ? [] : [typed.trim()]
  // The list was changed from elsewhere, and no longer ends in what was typed.
  if (pending.length > 0 && values.at(-1) !== pending[0]) setTyped('')
  const chips = values.slice(0, values.length - pending.length)

  function type(text: string): void {
    setTyped(text)
    onChange(text.trim() === '' ? chips : [...chips, text.trim()])
  }

  function commitOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.nativeEvent.isComposing) return
    event.preventDefault()
    setTyped('')
    if (chips.includes(typed.trim())) onChange(chips)
  }

  function remove(index: number): void {
    onChange(values.toSpliced(index, 1))
    input.current?.focus()
  }

  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      {chips.length > 0 && (
        <ul className="flex flex-wrap gap-1">
          {chips.map((chip, index) => (
            <li key={index} className="flex max-w-full items-center rounded bg-hover pl-2 font-mono text-xs">
              <span className="min-w-0 py-1 wrap-anywhere whitespace-pre-wrap">{chip || '""'}</span>
              <button
                type="button"
                aria-label={`Remove ${chip || 'the empty string'}`}
                onClick={() => remove(index)}
                className="grid size-6 shrink-0 place-items-center rounded text-muted hover:text-ink"
              >
                <X aria-hidden className="size-3" />
              </button>
            </li>
          ))}
        </ul>
      )}
      <Input
        ref={input}
        aria-label={label}
        placeholder={placeholder}
        value={typed}
        onChange={(event) => type(event.target.value)}
        onKeyDown={commitOnEnter}
        enterKeyHint="enter"
        className="font-mono text-xs placeholder:font-sans"
      />
    </div>
  )
}
