import { expect, test } from 'vitest'
import { asTask, describeProgress } from './wording'

test.each([
  ['Deleted user Deleted', 'Delete user Deleted'],
  ['Added ann to group ops', 'Add ann to group ops'],
  ['Saved a new version of policy Reports', 'Save a new version of policy Reports'],
  ['Copied the access of ann to bo', 'Copy the access of ann to bo'],
  ['Took back “Created user ann”', 'Take back “Created user ann”'],
  ['Extended the grant of ann', 'Extend the grant of ann'],
  ['Ended the grant of ann', 'End the grant of ann'],
  ['Matched the access of ann to that of bo', 'Match the access of ann to that of bo'],
  ['Accepted a finding', 'Accept a finding'],
  ['Withdrew the acceptance of a finding', 'Withdraw the acceptance of a finding'],
  ['Chose the trail audit as the record of use', 'Choose the trail audit as the record of use'],
  ['Stopped reading a trail', 'Stop reading a trail'],
  ['Set the boundary of role web', 'Set the boundary of role web'],
])('“%s” reads “%s” until it has happened', (summary, task) => expect(asTask(summary)).toBe(task))

test('a set that has stopped also says how much is left', () => {
  const set = { done: 4, total: 10, canGoOn: true }
  expect(describeProgress({ ...set, state: 'running' })).toBe('4 of 10 steps done.')
  expect(describeProgress({ ...set, state: 'interrupted' })).toBe('4 of 10 steps done, 6 left.')
})
