import { useMemo, type ReactNode } from 'react'
import { indent } from '@/components/policy-editor/indent'
import { CodeBlock } from '@/components/ui/code-block'

const STRING_OR_KEY = /("(?:[^"\\]|\\.)*"\s*:?)/

/** A stored document, indented. Only white space changes, so even one that we cannot read shows whole. */
export function PolicyDocument({ label, text }: { label: string; text: string }): ReactNode {
  const pretty = useMemo(() => indent(text), [text])
  return (
    <CodeBlock label={label} text={pretty}>
      {pretty.split(STRING_OR_KEY).map((part, index) => (
        <span key={index} className={index % 2 === 0 ? 'text-muted' : part.endsWith(':') ? 'text-accent' : undefined}>
          {part}
        </span>
      ))}
    </CodeBlock>
  )
}
