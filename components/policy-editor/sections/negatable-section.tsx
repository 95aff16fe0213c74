import { useState, type ReactNode } from 'react'
import { Checkbox } from '@/components/ui/input'
import { Section } from './section'
import { ValueList } from './value-list'

interface NegatableSectionProps {
  element: 'Action' | 'Resource'
  example: string
  listed: readonly string[]
  excepted: readonly string[]
  onChange: (listed: readonly string[], excepted: readonly string[]) => void
}

/** A list that is written either as an element or as its Not form. */
export function NegatableSection({ element, example, listed, excepted, onChange }: NegatableSectionProps): ReactNode {
  // An empty list leaves no trace in the JSON of which form it has.
  const [negatedWhenEmpty, setNegatedWhenEmpty] = useState(false)
  const negated = listed.length === 0 && (excepted.length > 0 || negatedWhenEmpty)
  // IAM refuses both forms together, but a pasted policy may have them, and neither must be hidden.
  const both = listed.length > 0 && excepted.length > 0
  const values = negated ? excepted : listed
  const noun = element.toLowerCase()

  function change(next: readonly string[], nextNegated = negated): void {
    setNegatedWhenEmpty(nextNegated)
    if (nextNegated) onChange([], next)
    else onChange(next, both ? excepted : [])
  }

  return (
    <Section
      title={negated ? `All ${noun}s except` : `${element}s`}
      aside={
        <Checkbox checked={negated} disabled={both} onChange={() => change(values, !negated)} className="text-muted">
          Not{element}
        </Checkbox>
      }
    >
      <ValueList label={`Add ${noun}`} placeholder={`${example}, then Enter`} values={values} onChange={change} />
      {both && (
        <>
          <p className="font-medium">All {noun}s except</p>
          <ValueList
            label={`Add Not${element}`}
            placeholder={`${example}, then Enter`}
            values={excepted}
            onChange={(next) => onChange(listed, next)}
          />
        </>
      )}
    </Section>
  )
}
