import type { Span } from '../json/tree'
import { refusalAfter } from './refusal'

const FENCE_LINE = /^[ \t\u00a0]*(`{3,}|~{3,})(.*)$/gm

function fencedBlocks(text: string): Span[] {
  const blocks: Span[] = []
  let open: { marks: string; offset: number } | undefined
  for (const { 0: line, 1: marks = '', 2: rest = '', index } of text.matchAll(FENCE_LINE)) {
    if (!open) {
      if (!rest.includes('`')) open = { marks, offset: index + line.length + 1 }
    } else if (marks.startsWith(open.marks) && rest.trim() === '') {
      blocks.push({ offset: open.offset, length: Math.max(0, index - 1 - open.offset) })
      open = undefined
    }
  }
  // As in Markdown, a fence that is never closed runs to the end.
  return open && open.offset < text.length
    ? [...blocks, { offset: open.offset, length: text.length - open.offset }]
    : blocks
}

/** The Markdown code block that holds the policy. Others, such as a command, are passed over. */
export function fencedPolicy(text: string): Span | undefined {
  const blocks = fencedBlocks(text)
  const [policy, another] = blocks.filter(({ offset, length }) =>
    text.slice(offset, offset + length).includes('Statement'),
  )
  if (another) {
    const message = 'A second code block holds a policy too. Keep only the one that you mean.'
    throw refusalAfter(text.slice(0, another.offset), 'several-policies', message)
  }
  // A fence after a policy that stands outside it must not take that policy's place.
  if (/^\s*\{/.test(text)) return undefined
  return policy ?? (blocks.length === 1 ? blocks[0] : undefined)
}
