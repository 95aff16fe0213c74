import { expect, it } from 'vitest'
import { isActionPattern, searchActions } from './action-search'
import { sampleCatalogue } from './testing/sample-catalogue'

const catalogue = await sampleCatalogue()
const descriptions = await catalogue.descriptions()

it.each([
  ['delete bucket', ['s3:DeleteBucket', 'lightsail:DeleteBucket', 's3:DeleteBucketPolicy']],
  ['lightsail delete', ['lightsail:DeleteBucket']],
  ['storage upload', ['s3:PutObject']],
  ['S3:listb', ['s3:ListBucket']],
  ['s3:*Policy', ['s3:DeleteBucketPolicy']],
  [' ', []],
])('finds "%s"', (query, ids) => expect(searchActions(catalogue, query, descriptions).map(({ id }) => id)).toEqual(ids))

it('tells actions from search words', () => {
  expect(['*', 'new:Thing', 's3', 's3:', 's3: get', 'delete bucket'].filter(isActionPattern)).toEqual([
    '*',
    'new:Thing',
  ])
})
