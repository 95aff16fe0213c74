'use client'

import { useMemo, type ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { useRefusal } from '@/components/data/use-refusal'
import { TypedChoices } from '@/components/entities/choices'
import { Picker } from '@/components/ui/picker'
import { Skeleton } from '@/components/ui/placeholders'

interface PolicyPickerProps {
  selected: readonly string[]
  onChange: (arns: string[]) => void
  attached?: readonly string[]
  multiple?: boolean
}

/** Chooses among the account's own policies and AWS's, by ARN. */
export function PolicyPicker({ attached, ...choice }: PolicyPickerProps): ReactNode {
  const customer = useRead('policies', { scope: 'customer' })
  const aws = useRead('policies', { scope: 'aws' }, { staleTime: 600_000 })
  const options = useMemo(
    () =>
      [...(customer.data ?? []), ...(aws.data ?? [])].map(({ arn, name, awsManaged }) => ({
        value: arn,
        label: name,
        note: attached?.includes(arn) ? 'Already attached' : awsManaged ? 'AWS managed' : 'Customer managed',
      })),
    [customer.data, aws.data, attached],
  )
  const refusal = useRefusal(customer)
  if (refusal) return <TypedChoices type="policy" refusal={refusal} {...choice} />
  return (
    <>
      {failureOf(customer) ?? failureOf(aws)}
      {customer.isPending ? <Skeleton rows={5} /> : <Picker label="Policies" options={options} {...choice} />}
      {aws.isPending && <p className="text-xs text-muted">Loading the AWS managed policies…</p>}
    </>
  )
}
