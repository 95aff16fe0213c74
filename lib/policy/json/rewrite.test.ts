import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Policy } from '../index'
import { policyText, spacedPolicyText, statementEdit } from '../testing/arbitraries'
import { parseJson } from './parse'
import { rewriteJson } from './rewrite'

it("keeps the author's layout around a change", () => {
  const lines = (...middle) => ['{', '\t"Action" : ["a", "b"],', '', ...middle, '}', ''].join('\r\n')
  expect(rewriteJson(lines('\t"Sid" : "x"'), parseJson('{"Action":["a","b"],"Sid":["x","y"]}'))).toBe(
    lines('\t"Sid" : [', '\t\t"x",', '\t\t"y"', '\t]'),
  )
  expect(rewriteJson('{ "a": [1, 2],\n  "b": 3 }', parseJson('{"a":[2,4,5],"b":3}'))).toBe(
    '{ "a": [2, 4, 5],\n  "b": 3 }',
  )
})

it('changes nothing where nothing changed', () => {
  fc.assert(fc.property(spacedPolicyText, (text) => rewriteJson(text, parseJson(text)) === text))
})

it('always writes the new document, whatever the old one was', () => {
  fc.assert(
    fc.property(spacedPolicyText, policyText, (old, next) => {
      expect(Policy.fromJson(rewriteJson(old, parseJson(next))).toJson()).toBe(next)
    }),
  )
})

it('keeps a pretty document pretty', () => {
  fc.assert(
    fc.property(policyText, statementEdit, (text, edit) => {
      const policy = Policy.fromJson(text)
      fc.pre(policy.statements.length > 0)
      const changed = policy.copy((draft) => draft.updateStatement(0, edit).addStatement(policy.statements[0]))
      expect(rewriteJson(policy.toJson({ pretty: true }), changed.node)).toBe(changed.toJson({ pretty: true }))
    }),
  )
})
