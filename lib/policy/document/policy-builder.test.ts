import { describe, expect, it } from 'vitest'
import { Policy, Statement } from '../index'

const allow = () => Statement.builder().effect('Allow')
const written = (builder) => JSON.parse(Policy.builder().addStatement(builder.build()).build().toJson()).Statement

describe('the builders', () => {
  it('write the current Version, the usual key order and no list of one', () => {
    const policy = Policy.builder()
      .addStatement((statement) =>
        statement
          .addCondition('Bool', 'aws:SecureTransport', false)
          .addResource('*')
          .addAction('sqs:*')
          .addPrincipal('*')
          .effect('Deny')
          .sid(''),
      )
      .id('Queue')
      .build()
    expect(policy.toJson()).toBe(
      '{"Version":"2012-10-17","Id":"Queue","Statement":{"Sid":"","Effect":"Deny","Principal":"*","Action":"sqs:*",' +
        '"Resource":"*","Condition":{"Bool":{"aws:SecureTransport":"false"}}}}',
    )
  })

  it('group principals by type, and keep AWS * a map', () => {
    const builder = allow()
      .addNotPrincipal('AWS', '1')
      .addNotPrincipal('Service', 's')
      .addNotPrincipal('AWS', ['2', '3'])
    expect(written(builder).NotPrincipal).toEqual({ AWS: ['1', '2', '3'], Service: 's' })
    expect(written(allow().addPrincipal('AWS', '*')).Principal).toEqual({ AWS: '*' })
  })

  it('pool conditions that share an operator and a key', () => {
    const builder = allow()
      .addCondition('ForAnyValue:StringLikeIfExists', 'k', 'a')
      .addCondition('DateLessThan', 'when', new Date(Date.UTC(2031, 0, 2)))
      .addCondition('ForAnyValue:StringLikeIfExists', 'k', ['b', 3])
    expect(written(builder).Condition).toEqual({
      'ForAnyValue:StringLikeIfExists': { k: ['a', 'b', '3'] },
      DateLessThan: { when: '2031-01-02T00:00:00Z' },
    })
  })

  it('replace with plural methods and append with add, sorting nothing', () => {
    const builder = allow().addNotAction('x').notActions(['b']).addNotAction('a', 'b').addResource('r').resources([])
    expect(written(builder)).toEqual({ Effect: 'Allow', NotAction: ['b', 'a', 'b'] })
  })

  it('copy and change without touching the original', () => {
    const actions = ['sns:Publish']
    const builder = Policy.builder().addStatement(allow().actions(actions).build())
    const original = builder.build()
    actions.push('sns:*')
    builder.addStatement(allow().build())
    const copy = original.copy((draft) => draft.updateStatement(0, (statement) => statement.addAction('sns:Subscribe')))
    expect(copy.statements.map(({ actions }) => actions)).toEqual([['sns:Publish', 'sns:Subscribe']])
    expect(original.statements.map(({ actions }) => actions)).toEqual([['sns:Publish']])
  })

  it.each([
    [() => Policy.builder().build(), 'at least one statement'],
    [() => Policy.builder().removeStatement(0), 'index 0'],
    [() => Policy.builder().addStatement({ Effect: 'Allow' }), 'Expected a Statement'],
    [() => Statement.builder().build(), 'needs an effect'],
    [() => Statement.builder().effect('allow'), 'one of Allow, Deny'],
    [() => allow().addPrincipal('*').addPrincipal('AWS', '1').build(), 'cannot be combined'],
    [() => allow().addPrincipal('AWS', undefined), 'must be a string'],
    [() => allow().addPrincipal('*', '111122223333'), 'takes no id'],
    [() => allow().addAction(undefined), 'must be a string'],
    [() => allow().addCondition('NumericEquals', 'k', NaN), 'condition value'],
  ])('refuse misuse %#', (misuse, message) => {
    expect(misuse).toThrow(message)
  })
})
