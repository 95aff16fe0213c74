import { expect, it } from 'vitest'
import { missingDependents, scopeOf, starOnlyActions, withActions, withoutActions } from './action-scope'
import { sampleCatalogue } from './testing/sample-catalogue'

const catalogue = await sampleCatalogue()

it('ticks only what is not covered, and unticks only what is named', () => {
  const lists = catalogue.expand('s3:List*')
  expect(withActions(catalogue, ['s3:ListB*'], lists)).toEqual(['s3:ListB*', 's3:ListAllMyBuckets'])
  expect(withoutActions(['s3:ListB*', 'S3:listallmybuckets', 'new:Thing'], lists)).toEqual(['s3:ListB*', 'new:Thing'])
})

it('offers a dependent action until it is covered', () => {
  expect(missingDependents(catalogue, ['s3:PutObject'])).toEqual([{ id: 's3:ListBucket', neededBy: 's3:PutObject' }])
  expect(missingDependents(catalogue, ['s3:PutObject', 's3:List*'])).toEqual([])
})

it('finds the actions that take no ARN', () => {
  expect(starOnlyActions(scopeOf(catalogue, ['s3:List*']))).toEqual(['s3:ListAllMyBuckets'])
})
