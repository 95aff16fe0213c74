'use client'

import { Eye, EyeOff } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { CopyButton } from '@/components/ui/copy'
import { Checkbox } from '@/components/ui/input'
import { Notice } from '@/components/ui/notice'
import type { HeldSecret } from './held-secret'

const MASK = '•'.repeat(40)

function Line({ label, value, children }: { label: string; value: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1 px-3 py-2">
      <span className="w-32 text-muted">{label}</span>
      <span
        role="textbox"
        aria-readonly
        aria-label={label}
        className="min-w-0 flex-1 basis-64 font-mono text-xs break-all select-all"
      >
        {value}
      </span>
      <span className="flex gap-1">{children}</span>
    </div>
  )
}

export function SecretPanel({ held, onSaved }: { held: HeldSecret; onSaved: (saved: boolean) => void }): ReactNode {
  const [revealed, setRevealed] = useState(false)
  const { id, secret } = held.key
  return (
    <div className="flex min-w-0 flex-col gap-3">
      <Notice tone="warn" title="This is the only time that the secret is shown.">
        AWS cannot give it again, and IAM Deck does not store it.
      </Notice>
      <div className="divide-y rounded-lg border">
        <Line label="Access key id" value={id}>
          <CopyButton text={id}>Copy id</CopyButton>
        </Line>
        <Line label="Secret access key" value={revealed ? secret : MASK}>
          <Button size="sm" icon={revealed ? EyeOff : Eye} onClick={() => setRevealed(!revealed)}>
            {revealed ? 'Hide' : 'Show'}
          </Button>
          <CopyButton text={secret}>Copy secret</CopyButton>
        </Line>
      </div>
      <Checkbox checked={held.saved} onChange={(event) => onSaved(event.target.checked)} className="font-medium">
        I have saved the secret
      </Checkbox>
    </div>
  )
}
