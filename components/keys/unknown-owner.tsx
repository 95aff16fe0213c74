import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'

export function UnknownOwner(): ReactNode {
  return (
    <Notice tone="warn" title="IAM would not say whose key this is.">
      It answers so for a key that was deleted or belongs to another account, and also when the console lacks{' '}
      <code className="font-mono text-xs">iam:GetAccessKeyLastUsed</code> for its owner. This account has too many users
      to search one by one. <code className="font-mono text-xs">aws sts get-access-key-info</code> says which account a
      key is from.
    </Notice>
  )
}
