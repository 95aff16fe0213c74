import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'

const colour = (name: string): string => `var(--color-${name})`
const underline = (name: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy ${colour(name)} 1px`,
  textUnderlineOffset: '3px',
})

/** In the page's own colours, so that it follows the theme. */
export const appearance: Extension = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: colour('accent') },
      { tag: tags.string, color: colour('ink') },
      { tag: [tags.number, tags.bool, tags.null], color: colour('warn') },
    ]),
  ),
  EditorView.theme({
    '&': { fontSize: '12px', color: colour('muted'), maxHeight: '52vh' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '20px' },
    '.cm-content': { padding: '8px 0', minHeight: '220px', caretColor: colour('ink') },
    '.cm-gutters': { background: colour('sunken'), color: colour('muted'), border: 'none', minHeight: '220px' },
    '.cm-selected-statement': { background: colour('accent-soft'), boxShadow: `inset 2px 0 ${colour('accent')}` },
    '.cm-allowing-statement': { background: colour('good-soft'), boxShadow: `inset 2px 0 ${colour('good')}` },
    '.cm-denying-statement': { background: colour('danger-soft'), boxShadow: `inset 2px 0 ${colour('danger')}` },
    '&.cm-focused .cm-matchingBracket': { background: 'none', outline: `1px solid ${colour('line-strong')}` },
    '.cm-specialChar': { color: colour('danger') },
    '.cm-lintRange-error': underline('danger'),
    '.cm-lintRange-warning': underline('warn'),
    '.cm-lintRange-info': underline('muted'),
    '.cm-tooltip': {
      background: colour('raised'),
      color: colour('ink'),
      border: `1px solid ${colour('line-strong')}`,
      borderRadius: '6px',
      maxWidth: '26rem',
    },
    '.cm-diagnosticAction': { background: colour('accent'), color: colour('on-solid') },
  }),
]
