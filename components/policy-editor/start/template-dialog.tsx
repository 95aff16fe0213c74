'use client'

import { useState, type ReactNode } from 'react'
import { useForm } from 'react-hook-form'
import { useAccount } from '@/components/data/account'
import { Badge } from '@/components/ui/badge'
import { Dialog } from '@/components/ui/dialog'
import { FormDialog } from '@/components/ui/form-dialog'
import { Notice } from '@/components/ui/notice'
import { TextField } from '@/components/ui/text-field'
import type { PolicyType } from '@/lib/policy'
import { TEMPLATES, type Template } from '@/lib/policy/templates'

interface TemplateProps {
  onChoose: (text: string, type: PolicyType) => void
  onClose: () => void
}

function TemplateForm({ template, onChoose, onClose }: TemplateProps & { template: Template }): ReactNode {
  const { partition, accountId } = useAccount()
  const place = { partition, accountId }
  const defaultValues = Object.fromEntries(template.fields.map(({ name, initial }) => [name, initial(place)]))
  const { control, handleSubmit } = useForm({ defaultValues })
  const [failure, setFailure] = useState<string>()
  function fill(values: Record<string, string>): void {
    try {
      onChoose(template.build(values, place).toJson({ pretty: true }), template.type)
    } catch (error) {
      // Fields that are each fine can still contradict one another.
      if (!(error instanceof RangeError)) throw error
      setFailure(error.message)
    }
  }
  return (
    <FormDialog
      title={template.title}
      description={template.description}
      submitLabel="Use template"
      onSubmit={handleSubmit(fill)}
      failure={failure && <Notice tone="danger">{failure}</Notice>}
      onClose={onClose}
    >
      {template.fields.map(({ name, label, hint, check }) => (
        <TextField key={name} control={control} name={name} label={label} hint={hint} check={check} />
      ))}
    </FormDialog>
  )
}

/** Offers the templates of every type, unless `only` names one. */
export function TemplateDialog({ only, onChoose, onClose }: TemplateProps & { only?: PolicyType }): ReactNode {
  const [chosen, setChosen] = useState<Template>()
  if (chosen) return <TemplateForm template={chosen} onChoose={onChoose} onClose={() => setChosen(undefined)} />
  return (
    <Dialog
      wide
      title="Start from a template"
      description="It replaces what is in the editor. Undo brings that back."
      onClose={onClose}
    >
      <div className="grid gap-2 sm:grid-cols-2">
        {TEMPLATES.filter(({ type }) => !only || type === only).map((template) => (
          <button
            key={template.id}
            type="button"
            onClick={() => setChosen(template)}
            className="flex flex-col gap-0.5 rounded-lg border px-3 py-2.5 text-left hover:bg-hover"
          >
            <span className="flex items-start justify-between gap-2 font-medium">
              {template.title}
              {!only && template.type !== 'identity' && <Badge>{template.type}</Badge>}
            </span>
            <span className="text-xs text-muted">{template.description}</span>
          </button>
        ))}
      </div>
    </Dialog>
  )
}
