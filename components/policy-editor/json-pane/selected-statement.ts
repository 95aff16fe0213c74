import { StateEffect, StateField, type StateEffectType } from '@codemirror/state'
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view'
import type { Span } from '@/lib/policy/json/tree'

interface Tint {
  spans: readonly Span[]
  className: string
}

/** Tints the lines of some statements, until the effect names others. */
function tintedBy(setter: StateEffectType<Tint>): StateField<DecorationSet> {
  return StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(lines, { changes, effects, newDoc }) {
      const tint: Tint | undefined = effects.findLast((candidate) => candidate.is(setter))?.value
      if (!tint) return lines.map(changes)
      const marked = Decoration.line({ class: tint.className })
      return Decoration.set(
        tint.spans.flatMap(({ offset, length }) => {
          const first = newDoc.lineAt(offset).number
          const last = newDoc.lineAt(offset + length).number
          return Array.from({ length: last - first + 1 }, (_, at) => marked.range(newDoc.line(first + at).from))
        }),
      )
    },
    provide: (field) => EditorView.decorations.from(field),
  })
}

export const selectStatement = StateEffect.define<Tint>()
export const selectedStatement = tintedBy(selectStatement)

export const markDeciding = StateEffect.define<Tint>()
export const decidingStatements = tintedBy(markDeciding)
