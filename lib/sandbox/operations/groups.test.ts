import { expect, test } from 'vitest'
import { emptySandboxForEachTest, refusal } from '../testing/fixtures'

const box = emptySandboxForEachTest()
const UserName = 'iamdeck-admin'

test('members follow a rename and block deletion', async () => {
  await box.iam.createGroup({ GroupName: 'old' })
  await box.iam.addUserToGroup({ GroupName: 'old', UserName })
  await box.iam.addUserToGroup({ GroupName: 'OLD', UserName })
  await box.iam.updateGroup({ GroupName: 'old', NewGroupName: 'new' })
  expect((await box.iam.listGroupsForUser({ UserName })).Groups).toMatchObject([{ GroupName: 'new' }])
  expect((await box.iam.getGroup({ GroupName: 'new' })).Users).toMatchObject([{ UserName }])
  expect(await refusal(box.iam.deleteGroup({ GroupName: 'new' }))).toBe(
    '409 DeleteConflict: Cannot delete entity, must remove users from group first.',
  )
  await box.iam.removeUserFromGroup({ GroupName: 'new', UserName })
  await box.iam.deleteGroup({ GroupName: 'new' })
  expect((await box.iam.listGroups({})).Groups).toEqual([])
})

test('a user joins at most ten groups', async () => {
  const join = async (GroupName: string) => {
    await box.iam.createGroup({ GroupName })
    await box.iam.addUserToGroup({ GroupName, UserName })
  }
  for (let index = 0; index < 10; index++) await join(`g${index}`)
  expect(await refusal(join('eleventh'))).toBe(
    `409 LimitExceeded: The maximum number of groups per user is exceeded for user: ${UserName}.`,
  )
})
