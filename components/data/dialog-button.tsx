'use client'

import { useState, type ComponentProps, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { useAccount } from './account'

type ButtonProps = ComponentProps<typeof Button>

/** A button that leads to a write, and so is disabled in a read-only console. */
export function WriteButton({ disabledReason, ...button }: ButtonProps): ReactNode {
  const { locked } = useAccount()
  return <Button {...button} disabledReason={locked ?? disabledReason} />
}

export function DialogButton({
  dialog,
  ...button
}: ButtonProps & { dialog: (close: () => void) => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false)
  return (
    <>
      <WriteButton {...button} aria-haspopup="dialog" onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  )
}
