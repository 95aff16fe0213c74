'use client'

import { Download } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { CodeBlock } from '@/components/ui/code-block'
import { Dialog, DialogFooter } from '@/components/ui/dialog'
import { download } from '@/components/ui/download'
import { Notice } from '@/components/ui/notice'
import { Segmented } from '@/components/ui/segmented'
import type { Policy } from '@/lib/policy'
import { EXPORT_FORMATS, exportPolicy } from '@/lib/policy/export'

type Format = Parameters<typeof exportPolicy>[1]
export type ExportOptions = NonNullable<Parameters<typeof exportPolicy>[2]>

interface ExportDialogProps {
  policy: Policy
  options: ExportOptions
  onClose: () => void
}

function tryExport(...args: Parameters<typeof exportPolicy>): string | Error {
  try {
    return exportPolicy(...args)
  } catch (error) {
    return error as Error
  }
}

export default function ExportDialog({ policy, options, onClose }: ExportDialogProps): ReactNode {
  const [format, setFormat] = useState<Format>('json')
  const text = tryExport(policy, format, options)
  const fileName = `${options.name || 'policy'}.${EXPORT_FORMATS.find(({ id }) => id === format)?.extension.replace(/^\./, '')}`
  return (
    <Dialog wide title="Export" onClose={onClose}>
      <div>
        <Segmented
          label="Format"
          options={EXPORT_FORMATS.map(({ id, label }) => ({ value: id, label }))}
          value={format}
          onChange={setFormat}
        />
      </div>
      {text instanceof Error ? (
        <Notice tone="danger">{text.message}</Notice>
      ) : (
        <>
          <CodeBlock label="Exported policy" text={text} />
          <DialogFooter>
            <Button variant="primary" icon={Download} onClick={() => download(fileName, text)}>
              Download
            </Button>
          </DialogFooter>
        </>
      )}
    </Dialog>
  )
}
