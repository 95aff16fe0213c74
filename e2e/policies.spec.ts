import { allowing, button, heading, link, row, sdk, TRUST_EC2 } from './support/account'
import { expect, test } from './support/fixtures'

test(
  'composes a policy, attaches it to a role and detaches it',
  { tag: '@moto' },
  async ({ page, deck, backend, unique }) => {
    const iam = sdk(backend)
    const [name, RoleName] = [unique('ReadReports'), unique('reader')]
    await iam.createRole({ RoleName, AssumeRolePolicyDocument: TRUST_EC2 })
    const attached = async () =>
      (await iam.listAttachedRolePolicies({ RoleName })).AttachedPolicies!.map((p) => p.PolicyName)
    const statement = page.getByRole('group', { name: 'Statement 1' })
    const json = page.getByRole('region', { name: 'Policy JSON' })
    const dialog = page.getByRole('dialog')

    await page.goto(deck.path('/policies'))
    await link(page, 'Create policy').click()
    await page.getByLabel('Name', { exact: true }).fill(name)
    await statement.getByLabel('Add action').fill('s3:GetOb')
    await expect(json).toContainText('"s3:GetOb"')
    await statement.getByLabel('Add action').fill('s3:GetObject')
    await page.keyboard.press('Enter')
    await statement.getByLabel('Add resource').fill('arn:aws:s3:::reports/a%3Ab/*')
    await page.keyboard.press('Enter')
    await button(statement, 'Add condition').click()
    await statement.getByLabel('Condition key').fill('aws:SourceIp')
    await statement.getByLabel('Operator').selectOption('IpAddress')
    await statement.getByLabel('Add value').fill('203.0.113.0/24')
    await button(page, 'Create policy').click()

    await expect(heading(page, name)).toBeVisible()
    await expect(json).toContainText('reports/a%3Ab/*')
    const PolicyArn = `arn:aws:iam::${backend.accountId}:policy/${name}`
    const stored = (await iam.getPolicyVersion({ PolicyArn, VersionId: 'v1' })).PolicyVersion!.Document!
    expect(JSON.parse(stored.startsWith('{') ? stored : decodeURIComponent(stored))).toEqual({
      Version: '2012-10-17',
      Statement: {
        Effect: 'Allow',
        Action: 's3:GetObject',
        Resource: 'arn:aws:s3:::reports/a%3Ab/*',
        Condition: { IpAddress: { 'aws:SourceIp': '203.0.113.0/24' } },
      },
    })

    await button(page, 'Attach to…').click()
    await dialog.getByRole('radio', { name: 'Roles' }).check()
    await dialog.getByRole('searchbox').fill(RoleName)
    await dialog.getByRole('radio', { name: RoleName }).check()
    await button(dialog, 'Attach').click()
    await expect(row(page, RoleName)).toBeVisible()
    expect(await attached()).toEqual([name])

    await link(page, 'Roles').click()
    await expect(row(page, RoleName)).toContainText(name)
    await link(page, RoleName).click()
    await button(row(page, name), 'Detach').click()
    await button(dialog, 'Detach').click()
    await expect(page.getByText('No managed policies are attached.')).toBeVisible()
    expect(await attached()).toEqual([])
  },
)

test('attaching what is attached already says so', { tag: '@moto' }, async ({ page, deck, backend, unique }) => {
  const iam = sdk(backend)
  const [PolicyName, RoleName] = [unique('Twice'), unique('twice')]
  await iam.createRole({ RoleName, AssumeRolePolicyDocument: TRUST_EC2 })
  const { Policy } = await iam.createPolicy({ PolicyName, PolicyDocument: allowing('s3:GetObject') })
  const dialog = page.getByRole('dialog')
  await page.goto(deck.path(`/roles/${RoleName}`))
  await button(page, 'Attach policy').click()
  await dialog.getByRole('searchbox').fill(PolicyName)
  await dialog.getByRole('radio', { name: PolicyName }).check()
  await iam.attachRolePolicy({ RoleName, PolicyArn: Policy!.Arn })
  await button(dialog, 'Attach').click()
  await expect(dialog.getByRole('alert')).toContainText(`${PolicyName} is already attached to role ${RoleName}.`)
  await expect(dialog.getByText('Already attached', { exact: true })).toBeVisible()
})

test('lists and shows the AWS managed policies, past the first page', { tag: '@moto' }, async ({ page, deck }) => {
  await page.goto(deck.path('/policies'))
  await page.getByRole('radio', { name: 'AWS managed' }).check()
  await expect(page.getByText(/^1,\d{3} of 1,\d{3}$/)).toBeVisible()
  await page.getByRole('searchbox').fill('ViewOnlyAccess')
  await link(page, 'ViewOnlyAccess').click()
  await expect(page.getByText('policy/job-function/ViewOnlyAccess')).toBeVisible()
  await expect(page.getByRole('region', { name: 'Policy JSON' })).toContainText('"Effect": "Allow"')
})
