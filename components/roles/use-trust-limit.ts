'use client'

import { useRead } from '@/components/data/use-read'

/** The account's own quota, which may have been raised. While that is unknown, IAM is left to judge. */
export function useTrustLimit(): number | undefined {
  return useRead('summary', {}).data?.AssumeRolePolicySizeQuota
}
