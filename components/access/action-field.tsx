'use client'

import { useDeferredValue, useMemo, type ReactNode } from 'react'
import { searchActions, searchTrustActions } from '@/components/policy-editor/sections/action-search'
import { useCatalogue } from '@/components/policy-editor/use-catalogue'
import { Combobox } from '@/components/ui/combobox'
import { Field } from '@/components/ui/field'
import { checkAction } from '@/lib/insights/access/question'

interface ActionFieldProps {
  value: string
  onChange: (action: string) => void
  onEnter?: () => void
  error?: string
  /** Suggests only the actions for assuming a role. */
  trust?: boolean
}

export function ActionField({ value, onChange, onEnter, error, trust }: ActionFieldProps): ReactNode {
  const { catalogue } = useCatalogue()
  const query = useDeferredValue(value.trim())
  const options = useMemo(
    () =>
      (catalogue ? (trust ? searchTrustActions : searchActions)(catalogue, query) : [])
        .filter(({ id }, _, all) => all.length > 1 || id !== query)
        .map(({ id, accessLevel }) => ({ value: id, note: accessLevel })),
    [catalogue, query, trust],
  )
  const isUnknown = catalogue && !checkAction(query) && !catalogue.action(query)
  return (
    <Field label="Action" error={error} hint={isUnknown && `Not among AWS’s actions as of ${catalogue.date}.`}>
      {(control) => (
        <Combobox
          {...control}
          placeholder={trust ? 'sts:AssumeRole' : 's3:GetObject'}
          value={value}
          options={options}
          preferFirst={checkAction(query) !== undefined}
          onChange={onChange}
          onPick={(option) => onChange(option.value)}
          onEnter={onEnter}
        />
      )}
    </Field>
  )
}
