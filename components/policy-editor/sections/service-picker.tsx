import { useState, type ReactNode } from 'react'
import { Combobox } from '@/components/ui/combobox'
import type { Catalogue } from '@/lib/policy/catalogue'
import { searchServices } from './action-search'

interface ServicePickerProps {
  catalogue: Catalogue
  prefix: string
  onChange: (prefix: string) => void
  autoFocus?: boolean
}

export function ServicePicker({ catalogue, prefix, onChange, autoFocus }: ServicePickerProps): ReactNode {
  const [query, setQuery] = useState<string>()
  return (
    <Combobox
      aria-label="Service"
      placeholder="Find a service"
      autoFocus={autoFocus}
      value={query ?? prefix}
      options={searchServices(catalogue, query ?? '').map((hit) => ({ value: hit.prefix, description: hit.title }))}
      preferFirst={Boolean(query)}
      onChange={setQuery}
      onFocus={(event) => event.target.select()}
      onBlur={() => setQuery(undefined)}
      onPick={({ value }) => {
        setQuery(undefined)
        onChange(value)
      }}
    />
  )
}
