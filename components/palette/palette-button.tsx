'use client'

import { Search } from 'lucide-react'
import dynamic from 'next/dynamic'
import { useEffect, useState, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'

const Palette = dynamic(() => import('./palette'), { loading: () => null })

export function PaletteButton(): ReactNode {
  const [open, setOpen] = useState(false)
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (event.key !== 'k' || !(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return
      event.preventDefault()
      // Over another dialog it could lead away from what is half typed there.
      setOpen(document.querySelector('[role=dialog]') === null)
    }
    addEventListener('keydown', onKey)
    return () => removeEventListener('keydown', onKey)
  }, [])
  return (
    <>
      <Button
        icon={Search}
        aria-keyshortcuts="Control+K Meta+K"
        onClick={() => setOpen(true)}
        className="m-0.5 justify-start font-normal! text-muted md:mb-2"
      >
        Search
        <kbd aria-hidden className="ml-auto hidden font-sans text-xs md:inline">
          {navigator.userAgent.includes('Mac') ? '⌘ K' : 'Ctrl K'}
        </kbd>
      </Button>
      {open && <Palette onClose={() => setOpen(false)} />}
    </>
  )
}
