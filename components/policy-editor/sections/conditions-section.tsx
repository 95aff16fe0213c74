import { Plus, X } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Input } from '@/components/ui/input'
import { parseOperator, type Condition, type OperatorInfo } from '@/lib/policy'
import { blankRow, hasTwin, rowsOf, withRows, type ConditionRow } from './condition-rows'
import { OperatorModifiers, OperatorSelect } from './operator-fields'
import { Section, type SectionProps } from './section'
import { ValueList } from './value-list'

const EXAMPLES: Record<OperatorInfo['family'], string> = {
  String: 'A value',
  Numeric: '3600',
  Date: '2030-01-31T12:00:00Z',
  Arn: 'An ARN',
  Bool: 'true or false',
  Binary: 'Base64',
  IpAddress: '203.0.113.0/24',
  Null: 'true if absent, false if present',
}

interface RowProps {
  name: string
  row: ConditionRow
  pooled: boolean
  justAdded: boolean
  onChange: (changed: Partial<Condition>) => void
  onRemove: () => void
}

function Row({ name, row, pooled, justAdded, onChange, onRemove }: RowProps): ReactNode {
  const operator = parseOperator(row.operator)
  const operatorProps = { name: row.operator, onChange: (next: string) => onChange({ operator: next }) }
  return (
    <div role="group" aria-label={name} className="flex flex-col gap-1.5 rounded-md border bg-sunken p-2">
      <div className="flex items-center gap-1.5">
        <Input
          aria-label="Condition key"
          placeholder="A key, such as aws:SourceIp"
          autoFocus={justAdded}
          value={row.key}
          onChange={(event) => onChange({ key: event.target.value.trimStart() })}
          onBlur={() => row.key.endsWith(' ') && onChange({ key: row.key.trim() })}
          className="font-mono text-xs placeholder:font-sans"
        />
        <Button variant="ghost" icon={X} aria-label={`Remove ${name.toLowerCase()}`} onClick={onRemove} />
      </div>
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1.5">
        <OperatorSelect {...operatorProps} />
        <OperatorModifiers {...operatorProps} />
      </div>
      <ValueList
        label="Add value"
        placeholder={`${EXAMPLES[operator?.family ?? 'String']}, then Enter`}
        values={row.values}
        onChange={(values) => onChange({ values })}
      />
      {row.key !== '' && row.values.length === 0 && (
        <p className="text-xs text-warn">This condition has no value yet.</p>
      )}
      {pooled && (
        <p className="text-xs text-warn">
          Another row has the same operator and key. The JSON holds the values of both in one list,{' '}
          {operator?.negated ? 'none of which may match.' : 'and a match with any one of them is enough.'}
        </p>
      )}
    </div>
  )
}

export function ConditionsSection({ statement, onChange }: SectionProps): ReactNode {
  const addButton = useRef<HTMLButtonElement>(null)
  const [state, setState] = useState(() => ({ rows: rowsOf(statement), written: statement.conditions, added: -1 }))
  const { rows, written, added } = state
  // The conditions were changed from elsewhere.
  if (JSON.stringify(written) !== JSON.stringify(statement.conditions)) {
    setState({ rows: rowsOf(statement), written: statement.conditions, added: -1 })
  }

  function change(next: ConditionRow[]): void {
    const changed = withRows(statement, next)
    setState({ ...state, rows: next, written: changed.conditions })
    onChange(changed)
  }

  function add(): void {
    const row = blankRow(rows)
    setState({ ...state, rows: [...rows, row], added: row.id })
  }

  function remove(index: number): void {
    change(rows.toSpliced(index, 1))
    addButton.current?.focus()
  }

  return (
    <Section title="Conditions" aside={rows.length > 1 && <p className="text-xs text-muted">All must hold</p>}>
      {rows.map((row, index) => (
        <Row
          key={row.id}
          name={`Condition ${index + 1}`}
          row={row}
          pooled={hasTwin(row, rows)}
          justAdded={row.id === added}
          onChange={(changed) => change(rows.with(index, { ...row, ...changed }))}
          onRemove={() => remove(index)}
        />
      ))}
      <Button ref={addButton} size="sm" icon={Plus} onClick={add} className="self-start">
        Add condition
      </Button>
    </Section>
  )
}
