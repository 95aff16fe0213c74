import type { ReactNode } from 'react'
import { Page } from '@/components/ui/page'

export default function NotFound(): ReactNode {
  return (
    <main>
      <Page
        title="There is no such page"
        description="The address may be mistyped, or name an account that this console was not started on."
      >
        {/* eslint-disable-next-line @next/next/no-html-link-for-pages -- "/" is a route handler, which needs a full navigation */}
        <a href="/" className="link">
          Go to the overview
        </a>
      </Page>
    </main>
  )
}
