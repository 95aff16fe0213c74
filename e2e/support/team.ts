import { randomBytes } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { request as forward } from 'node:http'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { emptyDatabase, hasPostgres } from '../../lib/store/testing/database'
import { CLIENT, serve, startProvider } from '../../scripts/testing/sample-provider'
import { sdk } from './account'
import { startSandbox } from './backends'
import type { Workspace } from './processes'

export const GROUPS = {
  admin: ['everyone', 'platform'],
  operator: ['everyone', 'build-team'],
  viewer: ['everyone', 'auditors'],
  asker: ['everyone', 'developers'],
  approver: ['everyone', 'security'],
  stranger: ['everyone'],
}

async function createRoles(iam: ReturnType<typeof sdk>, accountId: string, fullPolicy: string) {
  const trusting = (Action: string[]) =>
    JSON.stringify({ Version: '2012-10-17', Statement: { Effect: 'Allow', Principal: { AWS: accountId }, Action } })
  await iam.createRole({
    RoleName: 'deck',
    AssumeRolePolicyDocument: trusting(['sts:AssumeRole', 'sts:SetSourceIdentity']),
  })
  await iam.putRolePolicy({ RoleName: 'deck', PolicyName: 'full', PolicyDocument: fullPolicy })
  await iam.createRole({ RoleName: 'no-source-identity', AssumeRolePolicyDocument: trusting(['sts:AssumeRole']) })
  await iam.createUser({ UserName: 'deck-host' })
  const assuming = { Effect: 'Allow', Action: ['sts:AssumeRole', 'sts:SetSourceIdentity'], Resource: '*' }
  await iam.putUserPolicy({
    UserName: 'deck-host',
    PolicyName: 'assume',
    PolicyDocument: JSON.stringify({ Version: '2012-10-17', Statement: assuming }),
  })
  return (await iam.createAccessKey({ UserName: 'deck-host' })).AccessKey!
}

/**
 * Two replicas that share no records, behind a balancer that can be told which one to use, also by a header. The first
 * has a version 1 file and a data folder. The second has version 2, with an account that requires approval, and a
 * database if PostgreSQL is installed.
 */
export async function startTeam(workspace: Workspace, fullPolicy: string) {
  const backend = await startSandbox(workspace, ['--empty'])
  const iam = sdk(backend)
  const hostKey = await createRoles(iam, backend.accountId, fullPolicy)
  const balancing = { replica: 0 }
  const balancer = await serve((request, response) => {
    const { url: path, method, headers } = request
    const { port } = replicas[Number(headers['x-replica'] ?? balancing.replica)]
    const options = { host: '127.0.0.1', port, path, method, headers: { ...headers, host: `127.0.0.1:${port}` } }
    const sent = forward(options, (reply) => reply.pipe(response.writeHead(reply.statusCode!, reply.headers)))
    request.pipe(sent.on('error', () => response.destroy()))
  })
  const provider = await startProvider(`${balancer.url}/auth/callback`, GROUPS)

  const role = (name: string) => `arn:aws:iam::${backend.accountId}:role/${name}`
  const administrators = { group: 'platform', role: 'administrator' }
  const access = [
    administrators,
    { group: 'build-team', role: 'key-operator', path: '/ci/' },
    { group: 'auditors', role: 'viewer' },
  ]
  const accounts = [
    { name: 'production', roleArn: role('deck'), access },
    { name: 'restricted', roleArn: role('no-source-identity'), access: [administrators] },
  ]
  const payments = {
    name: 'payments',
    roleArn: role('deck'),
    access: [
      { group: 'security', role: 'administrator' },
      { group: 'developers', role: 'viewer' },
    ],
    approval: { require: 'every-change', viewersMayAsk: true },
  }
  const oidc = { issuer: provider.url, clientId: CLIENT.client_id, scopes: ['email', 'groups'] }
  const database = hasPostgres ? { IAMDECK_DATABASE_URL: await emptyDatabase() } : {}
  const sessionSecret = randomBytes(32).toString('base64')
  const env = {
    IAMDECK_SESSION_SECRET: sessionSecret,
    IAMDECK_CLIENT_SECRET: CLIENT.client_secret,
    AWS_ACCESS_KEY_ID: hostKey.AccessKeyId,
    AWS_SECRET_ACCESS_KEY: hostKey.SecretAccessKey,
    AWS_ENDPOINT_URL: backend.endpoint,
  }
  async function startReplica(version: 1 | 2) {
    const file = join(workspace.folder(), 'team.yaml')
    const listed = version === 1 ? accounts : [...accounts, payments]
    writeFileSync(file, stringify({ version, url: balancer.url, oidc, accounts: listed }))
    const process = workspace.iamdeck(
      ['--team', file, '--print-journal', '--port', '0', '--data-dir', workspace.folder()],
      version === 1 ? env : { ...env, ...database },
    )
    return { ...process, port: await process.waitFor(/listens on http:\S+:(\d+) /) }
  }
  const replicas = await Promise.all([startReplica(1), startReplica(2)])
  const close = () => [balancer, provider].forEach((server) => server.close())
  return {
    url: balancer.url,
    backend,
    iam,
    replicas,
    balancing,
    sessionSecret,
    hostKeyId: hostKey.AccessKeyId!,
    startReplica,
    close,
  }
}
