import type { ReactNode } from 'react'
import { Field } from '@/components/ui/field'
import { Input } from '@/components/ui/input'
import type { TypedContext } from '@/lib/insights/access/question'

interface ContextFieldsProps {
  missingKeys: readonly string[]
  context: TypedContext
  onChange: (context: TypedContext) => void
}

/** An input for each condition key that a statement asks for, or that was supplied. */
export function ContextFields({ missingKeys, context, onChange }: ContextFieldsProps): ReactNode {
  const keys = [...new Set([...missingKeys, ...Object.keys(context)])].sort()
  if (keys.length === 0) return null
  return (
    <fieldset className="min-w-0 space-y-2">
      <legend className="font-semibold">Condition keys</legend>
      <p className="text-xs text-muted">
        Statements on this action ask for these. A blank key counts as absent, and commas separate several values.
      </p>
      <div className="grid grid-cols-[repeat(auto-fill,minmax(14rem,1fr))] gap-3">
        {keys.map((key) => (
          <Field key={key} label={key}>
            {(control) => (
              <Input
                {...control}
                placeholder="Absent"
                className="font-mono text-xs placeholder:font-sans"
                value={Object.hasOwn(context, key) ? context[key] : ''}
                onChange={({ target }) => onChange({ ...context, [key]: target.value })}
              />
            )}
          </Field>
        ))}
      </div>
    </fieldset>
  )
}
