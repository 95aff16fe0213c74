import { Asterisk, Pencil, Plus } from 'lucide-react'
import { memo, useCallback, useMemo, useRef, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { starOnlyActions, type Scope } from './action-scope'
import { ArnEditor } from './arn-editor'
import { formsInScope, GENERAL_FORM, isArn, type ArnForm } from './arn-forms'
import type { ChipLook } from './chips'
import { NegatableSection, type BothForms, type ListProps } from './negatable-section'
import type { Edit } from './section'
import { ValueList } from './value-list'
import { suggestVariables } from './variables'

const FORMS_SHOWN = 4
const ACTIONS_NAMED = 3

function StarOnlyNote({ actions }: { actions: readonly string[] }): ReactNode {
  if (actions.length === 0) return null
  const rest = actions.slice(ACTIONS_NAMED)
  return (
    <div className="text-xs wrap-anywhere text-muted">
      <span className="font-mono text-ink">{actions.slice(0, ACTIONS_NAMED).join(', ')}</span>{' '}
      {actions.length === 1 ? 'works' : 'work'} only with the resource *.
      {rest.length > 0 && (
        <details>
          <summary className="w-fit cursor-pointer py-1">And {rest.length.toLocaleString('en')} more</summary>
          <p className="font-mono">{rest.join(', ')}</p>
        </details>
      )}
    </div>
  )
}

function ResourceList({ noun, negated, values, onChange, scope }: ListProps<string> & { scope: Scope }): ReactNode {
  const buildButton = useRef<HTMLButtonElement>(null)
  const [opened, setOpened] = useState<string | ArnForm>()
  const edited = typeof opened === 'string' ? opened : undefined
  // The ARN in the form was changed or removed from elsewhere.
  if (edited !== undefined && !values.includes(edited)) setOpened(undefined)
  const forms = useMemo(() => formsInScope(scope), [scope])
  const starOnly = useMemo(() => starOnlyActions(scope), [scope])

  const lookOf = useCallback(
    (value: string): ChipLook => {
      if (!isArn(value)) return {}
      const expanded = value === edited
      const content = <Pencil aria-hidden className="size-3" />
      return {
        button: { label: `Edit ${value}`, content, expanded, onClick: () => setOpened(expanded ? undefined : value) },
      }
    },
    [edited],
  )

  function close(): void {
    setOpened(undefined)
    buildButton.current?.focus()
  }

  function add(resource: string): void {
    if (!values.includes(resource)) onChange([...values, resource])
  }

  function submit(arn: string): void {
    if (edited === undefined) add(arn)
    else onChange(values.with(values.indexOf(edited), arn))
    close()
  }

  return (
    <>
      <ValueList
        label={`Add ${noun}`}
        placeholder="Type or paste an ARN"
        values={values}
        onChange={onChange}
        suggest={suggestVariables}
        lookOf={lookOf}
      >
        <Button ref={buildButton} onClick={() => setOpened(forms[0] ?? GENERAL_FORM)}>
          Build ARN
        </Button>
      </ValueList>
      <div className="flex flex-wrap gap-1">
        {!negated && (
          <Button size="sm" variant="ghost" icon={Asterisk} disabled={values.includes('*')} onClick={() => add('*')}>
            All resources
          </Button>
        )}
        {forms.slice(0, FORMS_SHOWN).map((form) => (
          <Button key={form.prefix + form.name} size="sm" variant="ghost" icon={Plus} onClick={() => setOpened(form)}>
            {`${form.prefix} ${form.name}`}
          </Button>
        ))}
      </div>
      {opened !== undefined && (
        <ArnEditor key={JSON.stringify(opened)} start={opened} fitting={forms} onDone={submit} onCancel={close} />
      )}
      {!negated && <StarOnlyNote actions={starOnly} />}
    </>
  )
}

export const ResourcesSection = memo(function ResourcesSection(
  props: BothForms<string> & { scope: Scope; edit: Edit },
): ReactNode {
  const { scope, edit, ...forms } = props
  return (
    <NegatableSection
      element="Resource"
      {...forms}
      onChange={(listed, excepted) => edit((draft) => draft.resources(listed).notResources(excepted))}
    >
      {(list) => <ResourceList {...list} scope={scope} />}
    </NegatableSection>
  )
})
