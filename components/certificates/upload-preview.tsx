'use client'

import { useRef, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Input } from '@/components/ui/input'
import { Notice } from '@/components/ui/notice'
import { Property } from '@/components/ui/properties'
import type { Report } from '@/lib/certificates/check'
import { ChainList, Facts } from './facts'

export function Messages({ messages }: { messages: string[] }): ReactNode {
  return messages.map((message, index) => <p key={index}>{message}</p>)
}

function PassphraseField({ onUnlock }: { onUnlock: (passphrase: string) => void }): ReactNode {
  // Uncontrolled, because React copies a controlled value into the page's markup.
  const input = useRef<HTMLInputElement>(null)
  const unlock = (): void => onUnlock(input.current?.value ?? '')
  return (
    <Field label="Passphrase" hint="It opens the files here, and is neither stored nor sent to AWS.">
      {(labelled) => (
        <div className="flex gap-2">
          <Input
            {...labelled}
            ref={input}
            type="password"
            autoFocus
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return
              event.preventDefault()
              unlock()
            }}
          />
          <Button onClick={unlock}>Unlock</Button>
        </div>
      )}
    </Field>
  )
}

export function UploadPreview({
  report,
  onUnlock,
}: {
  report: Report
  onUnlock: (passphrase: string) => void
}): ReactNode {
  const { valid, problems, notes, certificate, chain, keyFile } = report
  const isLocked = problems.some(({ code }) => code === 'passphrase-needed' || code === 'wrong-passphrase')
  const onlyAsks = problems.every(({ code }) => code === 'passphrase-needed')
  return (
    <>
      {valid ? (
        <Notice tone="good" title="Ready to upload. The key matches the certificate." />
      ) : (
        <Notice tone={onlyAsks ? 'accent' : 'danger'}>
          <Messages messages={problems.map(({ message }) => message)} />
        </Notice>
      )}
      {isLocked && <PassphraseField onUnlock={onUnlock} />}
      {notes.length > 0 && (
        <Notice>
          <Messages messages={notes.map(({ message }) => message)} />
        </Notice>
      )}
      {certificate && (
        <div className="space-y-2">
          <h3 className="font-medium wrap-anywhere">
            {valid ? 'Will be sent' : 'Found'}: the certificate in {certificate.file}
            {chain.length > 0 && `, with ${chain.length === 1 ? 'its issuer' : `${chain.length} issuers`}`}
          </h3>
          <Facts facts={certificate}>
            <Property label="Private key">{keyFile ?? 'Not found'}</Property>
          </Facts>
          {chain.length > 0 && <ChainList chain={chain} />}
        </div>
      )}
    </>
  )
}
