'use client'

import { useEffect, useEffectEvent, useState, type ComponentType, type ReactNode } from 'react'
import { toast } from 'sonner'

/**
 * A component whose code is fetched when it is first shown. When `next/dynamic` cannot fetch, it takes the page down,
 * and with it whatever was typed and a secret that is not yet saved.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  placeholder?: ReactNode,
): ComponentType<Props> {
  let fetched: ComponentType<Props> | undefined
  return function OnDemand(props) {
    const [Loaded, setLoaded] = useState(() => fetched)
    const giveUp = useEffectEvent(() => {
      const description = 'Check that IAM Deck is running and that you are signed in. If it stays so, reload the page.'
      toast.error('That part of the page could not be loaded.', { id: 'on-demand', description })
      ;(props as { onClose?: () => void }).onClose?.()
    })
    useEffect(
      () =>
        void load().then(
          (component) => setLoaded(() => (fetched = component)),
          () => giveUp(),
        ),
      [],
    )
    return Loaded ? <Loaded {...props} /> : placeholder
  }
}
