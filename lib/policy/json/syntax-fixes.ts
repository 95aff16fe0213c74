import type { Edit, Fix } from '../finding'
import type { Span } from './tree'

/** Takes the comment's line too if nothing else is on it. None for a comment without an end. */
export function commentFix(text: string, { offset, length }: Span): Fix | undefined {
  const comment = text.slice(offset, offset + length)
  if (comment.startsWith('/*') && !comment.slice(2).endsWith('*/')) return undefined
  let start = offset
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  let end = offset + length
  const restOfLine = /^[ \t]*(\r?\n|$)/.exec(text.slice(end))?.[0]
  if (restOfLine === undefined) start = offset
  else if (start === 0 || text[start - 1] === '\n') end += restOfLine.length
  return { title: 'Remove the comment', edits: [{ offset: start, length: end - start, text: '' }] }
}

/**
 * Straightens the quotes that delimit strings, all at once because a word processor curls them all. Curly quotes
 * inside a string stay. None unless every string in the text is plainly delimited.
 */
export function curlyQuoteFix(text: string, fault: Span): Fix | undefined {
  const opening = /\/\/.*|\/\*[^]*?(?:\*\/|$)|["\u201c-\u201f]/g
  const straight = /(?:[^"\\\r\n]|\\.)*"(?=\s*(?:[:,\]}]|\/[/*]|$))/y
  const curly = /(?:[^"\\\r\n\u201c-\u201f]|\\.)*["\u201c-\u201f](?=\s*(?:[:,\]}]|\/[/*]|$))/y
  const edits: Edit[] = []
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    if (found[0].startsWith('/')) continue
    straight.lastIndex = curly.lastIndex = opening.lastIndex
    const body = [...(found[0] === '"' ? [straight] : []), curly].find((pattern) => pattern.test(text))
    if (!body) return undefined
    for (const offset of [found.index, body.lastIndex - 1]) {
      if (text[offset] !== '"') edits.push({ offset, length: 1, text: '"' })
    }
    opening.lastIndex = body.lastIndex
  }
  const mendsFault = edits.some(({ offset }) => offset < fault.offset + fault.length)
  return mendsFault ? { title: 'Use straight quotes', edits } : undefined
}
