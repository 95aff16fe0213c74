'use client'

import type { ComponentProps, ReactNode } from 'react'
import { useController, type Control, type FieldValues, type Path } from 'react-hook-form'
import { Field } from './field'
import { Input } from './input'

interface TextFieldProps<Values extends FieldValues> extends Omit<ComponentProps<'input'>, 'name'> {
  control: Control<Values>
  name: Path<Values>
  label: string
  hint?: ReactNode
  /** Says what is wrong with a value, if anything. */
  check?: (value: string) => string | undefined
}

export function TextField<Values extends FieldValues>(props: TextFieldProps<Values>): ReactNode {
  const { control, name, label, hint, check, ...input } = props
  const { field, fieldState } = useController({ control, name, rules: { validate: (value) => check?.(value) } })
  return (
    <Field label={label} hint={hint} error={fieldState.error?.message}>
      {(labelled) => <Input {...input} {...labelled} {...field} />}
    </Field>
  )
}
