import { useState } from 'react'
import { Policy, PolicyError, type Statement } from '@/lib/policy'
import { rewriteJson } from '@/lib/policy/json/rewrite'

interface Reading {
  /** The latest text, from outside or from an edit. */
  readonly text: string
  /** The text from which `policy` descends. Edits are written over it, so its whitespace survives them. */
  readonly source: string
  /** While the text cannot be read, the last policy that could. */
  readonly policy: Policy | undefined
  readonly unreadable: boolean
  /** A React key for each statement, so that what is half typed stays with its card when another is removed. */
  readonly keys: readonly number[]
}

interface PolicyText {
  readonly cards: readonly { readonly key: number; readonly statement: Statement }[]
  readonly unreadable: boolean
  readonly addStatement: () => void
  readonly updateStatement: (index: number, statement: Statement) => void
  readonly removeStatement: (index: number) => void
}

function read(text: string, previous?: Reading): Reading {
  try {
    const policy = Policy.fromJson(text)
    return { text, source: text, policy, unreadable: false, keys: policy.statements.map((_, index) => index) }
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error
    return { source: text, policy: undefined, keys: [], ...previous, text, unreadable: true }
  }
}

/** The statements of a JSON text that someone else owns, and edits that hand back the changed text. */
export function usePolicyText(value: string, onChange: (text: string) => void): PolicyText {
  const [stored, setStored] = useState(() => read(value))
  const reading = stored.text === value ? stored : read(value, stored)
  if (reading !== stored) setStored(reading)
  const { policy, source, keys, unreadable } = reading

  function edit(change: Parameters<Policy['copy']>[0], nextKeys = keys): void {
    if (!policy || unreadable) return
    const changed = policy.copy(change)
    const text = rewriteJson(source, changed.node)
    setStored({ ...reading, text, policy: changed, keys: nextKeys })
    if (text !== value) onChange(text)
  }

  return {
    cards: policy?.statements.map((statement, index) => ({ key: keys[index]!, statement })) ?? [],
    unreadable,
    addStatement: () =>
      edit((draft) => draft.addStatement((statement) => statement.effect('Allow')), [...keys, (keys.at(-1) ?? -1) + 1]),
    updateStatement: (index, statement) => edit((draft) => draft.updateStatement(index, statement)),
    removeStatement: (index) => edit((draft) => draft.removeStatement(index), keys.toSpliced(index, 1)),
  }
}
