'use client'

import clsx from 'clsx'
import { X } from 'lucide-react'
import { Dialog as Radix } from 'radix-ui'
import { useState, type ReactNode } from 'react'
import { Button } from './button'

export interface DialogProps {
  title: string
  description?: ReactNode
  wide?: boolean
  /** Asked for by Escape and the close button. A click outside does nothing, so a slip loses no input. */
  onClose: () => void
  children?: ReactNode
}

/** Notes where the focus is, and gives the way back to it. If that has gone by then, the nearest heading stands in. */
function wayBack(): () => void {
  const opener = document.activeElement
  const heading = opener?.closest('section, main')?.querySelector<HTMLElement>('h1, h2')
  return () => {
    if (opener instanceof HTMLElement && opener.isConnected) opener.focus()
    else if (document.activeElement === document.body)
      (heading?.isConnected ? heading : document.querySelector('h1'))?.focus({ preventScroll: true })
  }
}

/** Open for as long as it is mounted. */
export function Dialog({ title, description, wide, onClose, children }: DialogProps): ReactNode {
  const [goBack] = useState(wayBack)
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 overflow-y-auto bg-scrim p-2 max-md:scroll-pb-20 md:px-3 md:py-[8vh]">
          <Radix.Content
            {...(description ? {} : { 'aria-describedby': undefined })}
            data-dialog
            onInteractOutside={(event) => event.preventDefault()}
            onCloseAutoFocus={goBack}
            className={clsx(
              'relative mx-auto flex flex-col gap-4 rounded-xl border bg-raised p-4 shadow-2xl outline-none md:p-5',
              wide ? 'max-w-3xl' : 'max-w-lg',
            )}
          >
            <div className="space-y-1 pr-8 wrap-anywhere">
              <Radix.Title className="text-base font-semibold">{title}</Radix.Title>
              {description && <Radix.Description className="text-muted">{description}</Radix.Description>}
            </div>
            {children}
            <Button
              variant="ghost"
              icon={X}
              aria-label="Close"
              onClick={onClose}
              className="absolute top-2 right-2 md:top-4 md:right-4"
            />
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  )
}

/** On a phone it stays at the foot of the screen while a long dialog scrolls. */
export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return (
    <div
      data-dialog-footer
      className="flex flex-wrap justify-end gap-2 max-md:sticky max-md:-bottom-2 max-md:z-10 max-md:-mx-4 max-md:rounded-b-xl max-md:border-t max-md:bg-raised max-md:px-4 max-md:py-3 max-md:*:grow max-md:last:-mb-4 md:pt-1"
    >
      {children}
    </div>
  )
}
