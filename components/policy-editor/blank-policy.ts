import { Policy, type PolicyType } from '@/lib/policy'

/** Where a new policy starts: one statement that allows nothing yet. */
export const BLANK_POLICY = Policy.builder()
  .addStatement((statement) => statement.effect('Allow'))
  .build()
  .toJson({ pretty: true })

export const BLANK_TRUST_POLICY = Policy.builder()
  .addStatement((statement) => statement.effect('Allow').addAction('sts:AssumeRole'))
  .build()
  .toJson({ pretty: true })

export const blankFor = (type: PolicyType): string => (type === 'trust' ? BLANK_TRUST_POLICY : BLANK_POLICY)
