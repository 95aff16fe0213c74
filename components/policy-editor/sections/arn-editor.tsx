import { useId, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Combobox } from '@/components/ui/combobox'
import { Checkbox, Select } from '@/components/ui/input'
import { splitArn } from '@/lib/policy/arn'
import { useEnvironment } from '../environment'
import { formsOf, GENERAL_FORM, mayBeEmpty, readArn, type ArnForm } from './arn-forms'
import { useServiceDetail } from './hooks'
import { fill, labelOf, placeholdersOf, type Filling } from './placeholders'
import { Panel } from './section'
import { ServicePicker } from './service-picker'
import { suggestVariables } from './variables'

interface PartProps {
  label: string
  value: string
  /** What unticking "Any" goes back to. */
  usual: string
  autoFocus: boolean
  onChange: (value: string) => void
  onEnter: () => void
}

function Part({ label, usual, onChange, ...input }: PartProps): ReactNode {
  const id = useId()
  return (
    <>
      <label htmlFor={id} className="text-xs wrap-anywhere text-muted">
        {label}
      </label>
      <Combobox
        {...input}
        id={id}
        options={suggestVariables(input.value)}
        onChange={onChange}
        onPick={({ value }) => onChange(value)}
      />
      <Checkbox
        aria-label={`Any ${label.toLowerCase()}`}
        checked={input.value === '*'}
        onChange={(event) => onChange(event.target.checked ? '*' : usual)}
        className="text-muted"
      >
        Any
      </Checkbox>
    </>
  )
}

interface ArnEditorProps {
  /** An ARN to change, or the form in which to begin a new one. */
  start: string | ArnForm
  /** The forms that the statement's actions take. */
  fitting: readonly ArnForm[]
  onDone: (arn: string) => void
  onCancel: () => void
}

/** Builds an ARN from its parts. The policy changes only when it is submitted. */
export function ArnEditor({ start, fitting, onDone, onCancel }: ArnEditorProps): ReactNode {
  const { catalogue, partition, accountId } = useEnvironment()
  const editing = typeof start === 'string'
  const [prefix, setPrefix] = useState(editing ? (splitArn(start)[2] ?? '') : start.prefix)
  const service = useServiceDetail(prefix)
  const [changed, setChanged] = useState<{ form?: ArnForm; filling: Filling }>()
  const taken = fitting.filter((form) => form.prefix === prefix)
  const others = (service.data ? formsOf(service.data) : []).filter(
    ({ name }) => !taken.some((form) => form.name === name),
  )
  const forms = [...taken, ...others, GENERAL_FORM]
  const state = changed ?? (editing ? readArn(start, forms) : { form: start, filling: {} as Filling })
  const { form = forms[0]!, filling } = state

  const usual: Filling = { Partition: partition, Account: accountId, AccountId: accountId, ServicePrefix: prefix }
  const valueOf = (name: string): string => filling[name] ?? usual[name] ?? ''
  const names = placeholdersOf(form.template)
  // An empty part is never taken to mean "any", which would grant more than was asked.
  const missing = names.filter((name) => valueOf(name).trim() === '' && !mayBeEmpty(form, name))
  const arn = fill(form.template, (name) => (missing.includes(name) ? `<${labelOf(name)}>` : valueOf(name).trim()))
  const submit = (): void => void (missing.length === 0 && onDone(arn))
  const optionsOf = (list: readonly ArnForm[]): ReactNode => list.map(({ name }) => <option key={name}>{name}</option>)

  function chooseService(chosen: string): void {
    setPrefix(chosen)
    setChanged({ filling })
  }

  return (
    <Panel label="ARN form">
      <div className="grid grid-cols-2 gap-1.5">
        {catalogue && (
          <ServicePicker catalogue={catalogue} prefix={prefix} onChange={chooseService} autoFocus={!prefix} />
        )}
        <Select
          aria-label="Resource type"
          value={form.name}
          onChange={({ target }) => setChanged({ form: forms.find(({ name }) => name === target.value), filling })}
        >
          {taken.length > 0 && <optgroup label="Taken by these actions">{optionsOf(taken)}</optgroup>}
          <optgroup label="More types">{optionsOf([...others, GENERAL_FORM])}</optgroup>
        </Select>
      </div>
      {service.isError && <p className="text-xs text-warn">The resource types of {prefix} could not be loaded.</p>}
      <div className="grid grid-cols-[fit-content(30%)_1fr_auto] items-center gap-x-2 gap-y-1.5">
        {names.map((name) => (
          <Part
            key={name}
            label={labelOf(name)}
            value={valueOf(name)}
            usual={usual[name] ?? ''}
            autoFocus={!changed && prefix !== '' && name === (missing[0] ?? names.at(-1))}
            onChange={(value) => setChanged({ form, filling: { ...filling, [name]: value } })}
            onEnter={submit}
          />
        ))}
      </div>
      <output aria-label="ARN preview" className="rounded bg-hover px-2 py-1.5 font-mono text-xs wrap-anywhere">
        {arn}
      </output>
      <div className="flex flex-wrap items-center justify-end gap-1.5">
        <p className="mr-auto text-xs text-muted">Type $ for a policy variable.</p>
        <Button size="sm" variant="ghost" onClick={onCancel}>
          Cancel
        </Button>
        <Button size="sm" variant="primary" disabled={missing.length > 0} onClick={submit}>
          {editing ? 'Update ARN' : 'Add ARN'}
        </Button>
      </div>
    </Panel>
  )
}
