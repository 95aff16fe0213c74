import clsx from 'clsx'
import { CircleCheck, LoaderCircle, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import type { KeyTest } from './use-key-test'

function wordsFor(test: KeyTest): string {
  switch (test.state) {
    case 'testing':
      return 'Testing the key with STS…'
    case 'propagating':
      return 'The key is propagating: AWS does not accept it everywhere yet. Testing again…'
    case 'retrying':
      return `The test failed, and will be repeated. ${test.cause}`
    case 'works':
      return `The key works. STS knows it as ${test.arn}.`
    case 'unproven':
      return `The key could not be proved to work. ${test.cause ?? 'AWS still does not accept it.'} Try it yourself before you switch over.`
  }
}

export function KeyTestStatus({ test }: { test: KeyTest }): ReactNode {
  const Icon = test.state === 'works' ? CircleCheck : test.state === 'unproven' ? TriangleAlert : LoaderCircle
  const colour = test.state === 'works' ? 'text-good' : test.state === 'unproven' ? 'text-warn' : 'text-muted'
  return (
    <p role="status" className={clsx('flex gap-2 px-3 py-2 wrap-anywhere', colour)}>
      <Icon
        aria-hidden
        className={clsx('mt-0.5 size-4 shrink-0', Icon === LoaderCircle && 'motion-safe:animate-spin')}
      />
      {wordsFor(test)}
    </p>
  )
}
