import { expect, it } from 'vitest'
import { rank } from './rank'

const entries = ['old-deploy', 'deployer', 'deploy', 'other'].map((label) => ({
  label,
  kind: 'Role',
  also: `arn:aws:iam::111122223333:role/ci/${label} AROA${label}`,
}))

it.each([
  ['DEPLOY', ['deploy', 'deployer', 'old-deploy']],
  ['role oth', ['other']],
  [' arn:aws:iam::111122223333:role/ci/deploy ', ['deploy', 'deployer']],
  ['arn:aws:sts::111122223333:assumed-role/other/session', ['other']],
  ['nothing', []],
])('finds %j', (query, labels) => {
  expect(rank(entries, query, 10).map(({ label }) => label)).toEqual(labels)
})
