import type { ReactNode } from 'react'
import { Checkbox, Select } from '@/components/ui/input'
import {
  operatorName,
  OPERATORS,
  parseOperator,
  SET_PREFIXES,
  type OperatorFamily,
  type ParsedOperator,
} from '@/lib/policy/operators'

const FAMILIES = [...new Set(OPERATORS.map(({ family }) => family))]

interface OperatorProps {
  name: string
  onChange: (name: string) => void
}

/** The families that fit the key come first. */
export function OperatorSelect({
  name,
  onChange,
  fitting = [],
}: OperatorProps & { fitting?: readonly OperatorFamily[] }): ReactNode {
  const operator = parseOperator(name)
  function choose(chosen: string): void {
    const plain = parseOperator(chosen)
    if (plain) onChange(operatorName({ ...plain, ...operator, base: plain.base }))
  }
  return (
    <Select
      aria-label="Operator"
      aria-invalid={!operator}
      value={operator?.base ?? name}
      onChange={(event) => choose(event.target.value)}
    >
      {!operator && <option value={name}>{name}</option>}
      {[...new Set([...fitting, ...FAMILIES])].map((family) => (
        <optgroup key={family} label={fitting.includes(family) ? `${family}: fits this key` : family}>
          {OPERATORS.filter((candidate) => candidate.family === family).map(({ base }) => (
            <option key={base}>{base}</option>
          ))}
        </optgroup>
      ))}
    </Select>
  )
}

/** The set prefix and IfExists. */
export function OperatorModifiers({ name, onChange }: OperatorProps): ReactNode {
  const operator = parseOperator(name)
  if (!operator) return null
  const change = (part: Partial<ParsedOperator>): void => onChange(operatorName({ ...operator, ...part }))
  return (
    <>
      <Select
        aria-label="Qualifier"
        value={operator.prefix ?? ''}
        onChange={(event) => change({ prefix: SET_PREFIXES.find((prefix) => prefix === event.target.value) })}
      >
        <option value="">Single value</option>
        {SET_PREFIXES.map((prefix) => (
          <option key={prefix}>{prefix}</option>
        ))}
      </Select>
      <Checkbox
        checked={operator.ifExists}
        disabled={operator.base === 'Null'}
        onChange={(event) => change({ ifExists: event.target.checked })}
        className="text-muted"
      >
        IfExists
      </Checkbox>
    </>
  )
}
