import type { Page } from '@playwright/test'
import { button, heading, link, sdk } from './support/account'
import { expectAccessible } from './support/axe'
import { addCondition, buildArn, enter, group, pick, pickAction } from './support/editor'
import { policyText } from './support/editor-text'
import { expect, test } from './support/fixtures'

const policyOf = (Statement: object) => ({ Version: '2012-10-17', Statement })
const expectPreview = (page: Page, statement: object) =>
  expect.poll(async () => JSON.parse(await policyText(page))).toEqual(policyOf(statement))
const radio = (page: Page, name: string) => page.getByRole('radio', { name, exact: true })

test.beforeEach(({ page, deck }) => page.goto(deck.path('/policies/new')))

test('builds a time window', async ({ page }) => {
  const statement = group(page, 'Statement 1')
  await pickAction(statement, 'dynamodb:GetItem')
  await button(statement, 'All resources').click()
  const from = await addCondition(statement, 'aws:CurrentTime')
  await from.getByLabel('Operator').selectOption('DateGreaterThan')
  await from.getByLabel('Date and time').fill('2020-04-01T00:00')
  const until = await addCondition(statement, 'aws:CurrentTime')
  await until.getByLabel('Date and time').fill('2020-06-30T23:59:59')
  await expectPreview(page, {
    Effect: 'Allow',
    Action: 'dynamodb:GetItem',
    Resource: '*',
    Condition: {
      DateGreaterThan: { 'aws:CurrentTime': '2020-04-01T00:00:00Z' },
      DateLessThan: { 'aws:CurrentTime': '2020-06-30T23:59:59Z' },
    },
  })
})

test('builds several conditions', async ({ page }) => {
  const statement = group(page, 'Statement 1')
  const Action = ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem'].map(
    (name) => `dynamodb:${name}`,
  )
  const columns = ['column-name1', 'column-name2', 'column-name3']
  for (const id of Action) await pickAction(statement, id)
  await buildArn(statement, 'dynamodb table', { Region: '*', Account: '*', 'Table name': 'table-name' })
  const attributes = await addCondition(statement, 'dynamodb:Attributes')
  await attributes.getByLabel('Qualifier').selectOption('ForAllValues')
  await enter(attributes.getByLabel('Add value'), ...columns)
  const select = await addCondition(statement, 'dynamodb:Select')
  await select.getByLabel('IfExists').check()
  await enter(select.getByLabel('Add value'), 'SPECIFIC_ATTRIBUTES')
  await expectPreview(page, {
    Effect: 'Allow',
    Action,
    Resource: 'arn:aws:dynamodb:*:*:table/table-name',
    Condition: {
      'ForAllValues:StringEquals': { 'dynamodb:Attributes': columns },
      StringEqualsIfExists: { 'dynamodb:Select': 'SPECIFIC_ATTRIBUTES' },
    },
  })
})

test('builds a denial of all but one principal', async ({ page }) => {
  const statement = group(page, 'Statement 1')
  const user = 'arn:aws:iam::444455556666:user/user-name'
  await radio(page, 'Resource').check()
  await radio(page, 'Deny').check()
  await statement.getByLabel('Everyone').check()
  await enter(statement.getByLabel('Add action'), 's3:*')
  await buildArn(statement, 's3 object', { 'Bucket name': 'BUCKETNAME', 'Object name': '*' })
  await buildArn(statement, 's3 bucket', { 'Bucket name': 'BUCKETNAME' })
  const condition = await addCondition(statement, 'aws:PrincipalArn')
  await condition.getByLabel('Operator').selectOption('ArnNotEquals')
  await enter(condition.getByLabel('Add value'), user)
  await expectPreview(page, {
    Effect: 'Deny',
    Principal: '*',
    Action: 's3:*',
    Resource: ['arn:aws:s3:::BUCKETNAME/*', 'arn:aws:s3:::BUCKETNAME'],
    Condition: { ArnNotEquals: { 'aws:PrincipalArn': user } },
  })
})

test('builds a cross-account upload', async ({ page }) => {
  const statement = group(page, 'Statement 1')
  await radio(page, 'Resource').check()
  await enter(statement.getByLabel('Add AWS principal'), '111122223333')
  await pickAction(statement, 's3:PutObject')
  await buildArn(statement, 's3 object', { 'Bucket name': 'amzn-s3-demo-bucket', 'Object name': '*' })
  const condition = await addCondition(statement, 's3:x-amz-acl')
  await enter(condition.getByLabel('Add value'), 'bucket-owner-full-control')
  await expectPreview(page, {
    Effect: 'Allow',
    Principal: { AWS: '111122223333' },
    Action: 's3:PutObject',
    Resource: 'arn:aws:s3:::amzn-s3-demo-bucket/*',
    Condition: { StringEquals: { 's3:x-amz-acl': 'bucket-owner-full-control' } },
  })
})

test('saves a policy, copies it and extends the copy', { tag: '@moto' }, async ({ page, backend, unique }) => {
  const statement = group(page, 'Statement 1')
  const original = {
    Effect: 'Allow',
    Action: 'dynamodb:PutItem',
    Resource: 'arn:aws:dynamodb:us-east-1:111122223333:table/exampleTableName',
  }
  const extended = { ...original, Action: ['dynamodb:PutItem', 'dynamodb:GetItem'] }
  const [name, copyName] = [unique('Write'), unique('ReadWrite')]
  async function saveAs(policyName: string) {
    await page.getByLabel('Name', { exact: true }).fill(policyName)
    await button(page, 'Create policy').click()
    await expect(heading(page, policyName)).toBeVisible()
  }
  async function stored(policyName: string) {
    const PolicyArn = `arn:aws:iam::${backend.accountId}:policy/${policyName}`
    const { PolicyVersion } = await sdk(backend).getPolicyVersion({ PolicyArn, VersionId: 'v1' })
    return JSON.parse(decodeURIComponent(PolicyVersion!.Document!))
  }

  await pickAction(statement, 'dynamodb:PutItem')
  await buildArn(statement, 'dynamodb table', {
    Region: 'us-east-1',
    Account: '111122223333',
    'Table name': 'exampleTableName',
  })
  await expectPreview(page, original)
  await saveAs(name)
  await link(page, 'Copy').click()
  await expect(button(statement, 'Remove dynamodb:PutItem')).toBeVisible()
  await pickAction(statement, 'dynamodb:GetItem')
  await expectPreview(page, extended)
  await saveAs(copyName)
  expect(await stored(name)).toEqual(policyOf(original))
  expect(await stored(copyName)).toEqual(policyOf(extended))
})

test('the pickers explain actions, and are accessible', async ({ page }) => {
  const statement = group(page, 'Statement 1')
  const search = statement.getByLabel('Add action')

  await search.pressSequentially('delete bucket')
  await expect(statement.getByRole('option', { selected: true }).first()).toContainText('s3:DeleteBucket')
  await search.fill('delete')
  await search.blur()
  await expectPreview(page, { Effect: 'Allow' })

  await button(statement, 'Browse').click()
  const browser = group(statement, 'Action browser')
  await pick(browser, 'Service', 'sqs', 'sqs')
  await browser.getByLabel('All Tagging actions').check()
  await expectPreview(page, { Effect: 'Allow', Action: ['sqs:TagQueue', 'sqs:UntagQueue'] })
  await browser.getByLabel('All Tagging actions').uncheck()
  await expectPreview(page, { Effect: 'Allow' })

  await enter(search, 'sqs:*tagQueue')
  await browser.getByRole('button', { name: /^Tagging/ }).click()
  await expect(browser.getByRole('checkbox', { name: /^TagQueue covered by/ })).toBeDisabled()
  await button(statement, '2 actions in sqs:*tagQueue').click()
  const expansion = group(statement, 'Expansion of sqs:*tagQueue')
  await expansion.getByRole('button', { name: /^Tagging/ }).click()
  await expect(expansion.getByRole('listitem')).toHaveText(['sqs:TagQueue', 'sqs:UntagQueue'])

  await pickAction(statement, 'lambda:CreateFunction')
  await button(statement, 'Add iam:PassRole').click()
  await pickAction(statement, 's3:ListAllMyBuckets')
  await expect(statement.getByText('s3:ListAllMyBuckets works only with the resource *.')).toBeVisible()

  await buildArn(statement, 'iam role', { 'Role name with path': 'old' })
  await statement.getByRole('button', { name: /^Edit arn:.*role\/old$/ }).click()
  await enter(statement.getByRole('combobox', { name: 'Role name with path' }), 'worker')
  await button(statement, 'Add condition').click()
  await pick(statement, 'Condition key', 'PrincipalTag', 'aws:PrincipalTag/${TagKey}')
  await expect(statement.getByLabel('Tag name')).toBeFocused()
  await page.keyboard.type('owner')
  await pick(statement, 'Add value', '$', '${aws:username}')
  await expectPreview(page, {
    Effect: 'Allow',
    Action: ['sqs:*tagQueue', 'lambda:CreateFunction', 'iam:PassRole', 's3:ListAllMyBuckets'],
    Resource: expect.stringMatching(/^arn:aws:iam::\d{12}:role\/worker$/),
    Condition: { StringEquals: { 'aws:PrincipalTag/owner': '${aws:username}' } },
  })

  await button(statement, 'Build ARN').click()
  await search.fill('delete bucket')
  await expect(statement.getByRole('listbox')).toBeVisible()
  await expectAccessible(page)
})
