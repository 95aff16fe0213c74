import { StateEffect, StateField } from '@codemirror/state'
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view'
import type { Span } from '@/lib/policy/json/tree'

const marked = Decoration.line({ class: 'cm-selected-statement' })

export const selectStatement = StateEffect.define<Span | undefined>()

/** Tints the lines of one statement. */
export const selectedStatement = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lines, { changes, effects, newDoc }) {
    const effect = effects.findLast((candidate) => candidate.is(selectStatement))
    if (!effect) return lines.map(changes)
    const span: Span | undefined = effect.value
    if (!span) return Decoration.none
    const first = newDoc.lineAt(span.offset).number
    const last = newDoc.lineAt(span.offset + span.length).number
    return Decoration.set(
      Array.from({ length: last - first + 1 }, (_, at) => marked.range(newDoc.line(first + at).from)),
    )
  },
  provide: (field) => EditorView.decorations.from(field),
})
