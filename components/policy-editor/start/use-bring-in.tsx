'use client'

import { X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import type { PolicyType } from '@/lib/policy'
import { cleanPolicyText, decodePolicyFile, MAX_FILE_BYTES } from '@/lib/policy/input'
import { BLANK_POLICY, BLANK_TRUST_POLICY } from '../blank-policy'
import { readable } from '../indent'
import type { EditorStore } from '../state/editor-store'
import { withText } from '../state/snapshot'

interface BringIn {
  openFile: (file: File) => Promise<void>
  afterPaste: (pasted: string, before: string) => void
  /** What was cleaned up, or why nothing could be read. */
  notice: ReactNode
}

/** Takes in a policy as people bring it: from a file, a web page or the AWS CLI. */
export function useBringIn(store: EditorStore, onType: ((type: PolicyType) => void) | undefined): BringIn {
  const [report, setReport] = useState<{ failed?: boolean; title: string; lines: readonly string[] }>()

  function take({ text, notes, type }: ReturnType<typeof cleanPolicyText>): void {
    store.setText(withText(text).unreadable ? text : readable(text.trim()))
    if (type) onType?.(type)
    setReport(notes.length > 0 ? { title: 'The text was tidied as it came in.', lines: notes } : undefined)
  }

  async function openFile(file: File): Promise<void> {
    try {
      // One byte over the limit is enough for the reader to refuse the file.
      const bytes = new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer())
      const cleaned = cleanPolicyText(decodePolicyFile(bytes))
      if (cleaned.refusal) throw new Error(cleaned.refusal.message)
      take(cleaned)
    } catch (error) {
      setReport({ failed: true, title: `${file.name} was not opened.`, lines: [(error as Error).message] })
    }
  }

  function afterPaste(pasted: string, before: string): void {
    const alone = cleanPolicyText(pasted)
    // A whole policy pasted anywhere into a blank one is meant to replace it.
    if ([BLANK_POLICY, BLANK_TRUST_POLICY].includes(before) && !withText(alone.text).unreadable) return take(alone)
    const whole = cleanPolicyText(store.text)
    if (whole.refusal)
      setReport({ failed: true, title: 'The pasted text is kept as it came.', lines: [whole.refusal.message] })
    else if (whole.notes.length > 0) take(whole)
  }

  const notice = report && (
    <Notice
      tone={report.failed ? 'danger' : 'neutral'}
      title={report.title}
      action={<Button size="sm" variant="ghost" icon={X} aria-label="Dismiss" onClick={() => setReport(undefined)} />}
    >
      {report.lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </Notice>
  )
  return { openFile, afterPaste, notice }
}
