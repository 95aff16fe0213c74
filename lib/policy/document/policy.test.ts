import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Policy, PolicyError } from '../index'
import { policyText, spacedPolicyText, statementEdit } from '../testing/arbitraries'

const withStatement = (members) => `{"Statement":{"Effect":"Allow",${members}}}`
const edited = (text, change) => Policy.fromJson(text).copy((policy) => policy.updateStatement(0, change))

describe('reading', () => {
  it('shows each element as a list, whatever its shape', () => {
    const policy = Policy.fromJson(
      withStatement('"Principal":{"AWS":["1","2"]},"NotAction":"s3:*","Condition":{"Bool":{"a":true,"b":[1.50,"x"]}}'),
    )
    expect(policy.version).toBeUndefined()
    expect({ ...policy.statements[0] }).toEqual({
      effect: 'Allow',
      principals: [
        { type: 'AWS', id: '1' },
        { type: 'AWS', id: '2' },
      ],
      notPrincipals: [],
      actions: [],
      notActions: ['s3:*'],
      resources: [],
      notResources: [],
      conditions: [
        { operator: 'Bool', key: 'a', values: ['true'] },
        { operator: 'Bool', key: 'b', values: ['1.50', 'x'] },
      ],
    })
  })

  it.each([
    ['', 'invalid-json', 1, 1],
    ['{"Statement": []} x', 'invalid-json', 1, 19],
    ['{\r\n"Statement": [],\r\n"Statement": []}', 'duplicate-key', 3, 1],
    ['{"Id": "a", "\\u0049d": "b"}', 'duplicate-key', 1, 13],
    ['{"Statement": {"Effect": "Allow",\n  "Actions": "*"}}', 'unknown-key', 2, 3],
    ['{"Statement": [],\n}', 'trailing-comma', 1, 17],
    ['{"Statement": [{},]}', 'trailing-comma', 1, 18],
    ['{\n // why\n}', 'json-comment', 2, 2],
    ['{\u201cStatement\u201d: []}', 'curly-quote', 1, 2],
    ['[]', 'wrong-type', 1, 1],
    ['{}', 'missing-statement', 1, 1],
    ['{"Statement": {}}', 'missing-effect', 1, 15],
    ['{"Statement": {"Effect": "allow"}}', 'invalid-effect', 1, 26],
    [withStatement('"Action":["a",1]'), 'wrong-type', 1, 46],
    [withStatement('"Principal":"me"'), 'wrong-type', 1, 44],
    [withStatement('"Principal":{"User":"me"}'), 'unknown-key', 1, 45],
    [withStatement('"Condition":{"Null":{"a":null}}'), 'wrong-type', 1, 57],
  ])('refuses %j with %s', (text, code, line, column) => {
    expect(() => Policy.fromJson(text)).toThrow(expect.objectContaining({ code, line, column }))
  })

  it('names the key that was probably meant', () => {
    expect(() => Policy.fromJson(withStatement('"resources":"*"'))).toThrow('Did you mean "Resource"?')
  })

  it('refuses what is over 1 MB, counted in bytes, or deeper than 32', () => {
    const refusedAs = (text, code) => expect(() => Policy.fromJson(text)).toThrow(expect.objectContaining({ code }))
    expect(Policy.fromJson('{"Statement":[]}'.padEnd(2 ** 20)).statements).toEqual([])
    refusedAs('{"Statement":[]}'.padEnd(2 ** 20 + 1), 'too-large')
    refusedAs(`"${'é'.repeat(2 ** 19)}"`, 'too-large')
    refusedAs('['.repeat(32) + ']'.repeat(32), 'wrong-type')
    refusedAs('['.repeat(33) + ']'.repeat(33), 'too-deep')
    refusedAs('['.repeat(500_000), 'too-deep')
  })

  it('never takes what JSON.parse refuses, and fails only with a PolicyError', () => {
    const damage = fc.constantFrom('', ',', '"', '}', ']', '/*', '\\', '0', '-', '.', '\u00a0', '\u2028', '\f', '\t')
    fc.assert(
      fc.property(policyText, fc.nat(), fc.nat(2), damage, (whole, place, removed, inserted) => {
        const text = whole.slice(0, place % whole.length) + inserted + whole.slice((place % whole.length) + removed)
        let policy
        try {
          policy = Policy.fromJson(text)
        } catch (error) {
          expect(error).toBeInstanceOf(PolicyError)
          return
        }
        expect(JSON.parse(policy.toJson())).toEqual(JSON.parse(text))
      }),
      { numRuns: 1000 },
    )
  })

  it('gives a policy that cannot be changed in place', () => {
    const policy = Policy.fromJson(withStatement('"Principal":"*","Condition":{"Bool":{"a":true}}'))
    const [statement] = policy.statements
    const { actions, principals, conditions } = statement
    const parts = [policy, policy.statements, statement, actions, principals[0], conditions, conditions[0].values]
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([])
  })
})

describe('writing', () => {
  it('gives back the very text that was read', () => {
    fc.assert(fc.property(policyText, (text) => Policy.fromJson(text).toJson() === text))
  })

  it('changes only whitespace when pretty', () => {
    fc.assert(
      fc.property(spacedPolicyText, (text) => {
        const policy = Policy.fromJson(text)
        expect(Policy.fromJson(policy.toJson({ pretty: true })).toJson()).toBe(policy.toJson())
      }),
    )
  })

  it('indents as JSON.stringify does', () => {
    const document = { Statement: [{ Effect: 'Deny', Action: ['a', 'b'], Resource: [], Condition: {} }] }
    expect(Policy.fromJson(JSON.stringify(document)).toJson({ pretty: true })).toBe(JSON.stringify(document, null, 2))
  })
})

describe('editing', () => {
  const readStatement = policyText
    .map((text) => Policy.fromJson(text))
    .filter(({ statements }) => statements.length > 0)

  it('keeps a list of one a list, and the spelling of what stays', () => {
    const text = withStatement('"Action":["a","b"],"Condition":{"Bool":{"9":true,"1":1.0}}')
    expect(edited(text, (statement) => statement.actions(['b']).addCondition('Bool', '9', false)).toJson()).toBe(
      withStatement('"Action":["b"],"Condition":{"Bool":{"9":[true,"false"],"1":1.0}}'),
    )
  })

  it('puts a new key in its usual place, and moves no other', () => {
    const policy = edited('{"Statement":{"Action":"a","Effect":"Deny"}}', (statement) =>
      statement.sid('S').addResource('*'),
    )
    expect(policy.copy((draft) => draft.version('2012-10-17')).toJson()).toBe(
      '{"Version":"2012-10-17","Statement":{"Sid":"S","Action":"a","Resource":"*","Effect":"Deny"}}',
    )
  })

  it('drops an empty element when its Not form takes over', () => {
    const policy = edited(withStatement('"Action":[],"Resource":[]'), (statement) => statement.addNotAction('a'))
    expect(policy.toJson()).toBe(withStatement('"NotAction":"a","Resource":[]'))
  })

  it('can empty a policy that was read', () => {
    expect(
      Policy.fromJson(withStatement('"Sid":""'))
        .copy((draft) => draft.removeStatement(0))
        .toJson(),
    ).toBe('{"Statement":[]}')
  })

  it('writes what the edited policy shows, and leaves the original and other statements alone', () => {
    fc.assert(
      fc.property(readStatement, fc.array(statementEdit), (policy, edits) => {
        const before = policy.toJson()
        const changed = edits.reduce((last, edit) => last.copy((draft) => draft.updateStatement(0, edit)), policy)
        expect(Policy.fromJson(changed.toJson())).toEqual(changed)
        expect(changed.copy((draft) => draft.updateStatement(0, policy.statements[0])).toJson()).toBe(before)
        expect(policy.toJson()).toBe(before)
      }),
    )
  })

  it('restores the text when edits are taken back by further edits', () => {
    fc.assert(
      fc.property(readStatement, fc.array(statementEdit), (policy, edits) => {
        const { sid, effect, principals, actions, notResources, conditions } = policy.statements[0]
        const back = (statement) =>
          statement
            .sid(sid)
            .effect(effect)
            .principals(principals)
            .actions(actions)
            .notResources(notResources)
            .conditions(conditions)
        const restored = [...edits, back].reduce(
          (last, edit) => last.copy((draft) => draft.updateStatement(0, edit)),
          policy,
        )
        expect(restored.toJson()).toBe(policy.toJson())
      }),
      { numRuns: 500 },
    )
  })
})

describe('equals', () => {
  it('ignores shape, but not content or order', () => {
    const policy = Policy.fromJson(withStatement('"Action":"a","Resource":["x","y"]'))
    expect(
      policy.equals(Policy.fromJson('{"Statement":[{"Resource":["x","y"],"Action":["a"],"Effect":"Allow"}]}')),
    ).toBe(true)
    expect(policy.equals(Policy.fromJson(withStatement('"Action":"a","Resource":["y","x"]')))).toBe(false)
    expect(policy.equals(Policy.fromJson(withStatement('"NotAction":"a","Resource":["x","y"]')))).toBe(false)
    expect(policy.equals(policy.copy((draft) => draft.id('other')))).toBe(false)
  })
})
