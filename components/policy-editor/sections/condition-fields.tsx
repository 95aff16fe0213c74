import { X } from 'lucide-react'
import { memo, useMemo, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Combobox } from '@/components/ui/combobox'
import { Input } from '@/components/ui/input'
import { parseOperator } from '@/lib/policy'
import { findKey, fittingFamilies, searchKeys, usualOperator, type OfferedKey } from './condition-keys'
import type { ConditionRow } from './condition-rows'
import { OperatorModifiers, OperatorSelect } from './operator-fields'
import { fill, fillingOf, labelOf } from './placeholders'
import { Panel } from './section'
import { ValueFields } from './value-fields'

interface ConditionFieldsProps {
  index: number
  row: ConditionRow
  keys: readonly OfferedKey[]
  pooled: boolean
  justAdded: boolean
  onChange: (index: number, changed: Partial<ConditionRow>) => void
  onRemove: (index: number) => void
}

export const ConditionFields = memo(function ConditionFields(props: ConditionFieldsProps): ReactNode {
  const { index, row, keys, pooled, justAdded, onChange, onRemove } = props
  const [typing, setTyping] = useState(false)
  const [picked, setPicked] = useState(false)
  // A trailing space is dropped on leaving, but only one that was typed here.
  const [typedSpace, setTypedSpace] = useState(false)
  const operator = parseOperator(row.operator)
  const family = operator?.family ?? 'String'
  const known = useMemo(() => findKey(keys, row.key), [keys, row.key])
  const blanks = (known && fillingOf(known.key, row.key)) ?? {}
  const options = (typing ? searchKeys(keys, row.key) : []).map(({ key, type, multiValued, source, description }) => ({
    value: key,
    note: `${multiValued ? `${type} list` : type}, ${source}`,
    description,
  }))
  const operatorProps = {
    name: row.operator,
    onChange: (name: string) => onChange(index, { operator: name, fresh: false }),
  }

  function changeKey(key: string): void {
    const found = findKey(keys, key)
    const follows = row.fresh && row.values.length === 0
    onChange(index, follows ? { key, operator: found ? usualOperator(found) : 'StringEquals' } : { key })
  }

  return (
    <Panel label={`Condition ${index + 1}`}>
      <div className="flex items-center gap-1.5">
        <Combobox
          aria-label="Condition key"
          placeholder="Search keys, or type one"
          autoFocus={justAdded}
          value={row.key}
          options={options}
          onChange={(text) => {
            setPicked(false)
            setTypedSpace(text.endsWith(' '))
            changeKey(text.trimStart())
          }}
          onPick={({ value }) => {
            setPicked(true)
            changeKey(fill(value, () => ''))
          }}
          onFocus={() => setTyping(true)}
          onBlur={() => {
            setTyping(false)
            if (typedSpace) changeKey(row.key.trim())
            setTypedSpace(false)
            setPicked(false)
          }}
        />
        <Button variant="ghost" icon={X} aria-label={`Remove condition ${index + 1}`} onClick={() => onRemove(index)} />
      </div>
      {known &&
        Object.entries(blanks).map(([name, value], at) => (
          <label key={name} className="flex items-center gap-2 text-xs whitespace-nowrap">
            <span className="text-muted">{labelOf(name)}</span>
            <Input
              autoFocus={picked && at === 0}
              aria-invalid={value === ''}
              value={value}
              onChange={({ target }) =>
                onChange(index, { key: fill(known.key, (other) => (other === name ? target.value : blanks[other]!)) })
              }
              className="font-mono text-xs"
            />
          </label>
        ))}
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1.5">
        <OperatorSelect {...operatorProps} fitting={known && fittingFamilies(known)} />
        <OperatorModifiers {...operatorProps} />
      </div>
      <ValueFields
        key={family}
        family={family}
        values={row.values}
        onChange={(values) => onChange(index, { values })}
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
    </Panel>
  )
})
