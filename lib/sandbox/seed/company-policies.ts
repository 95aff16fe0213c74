import { addPolicy, addPolicyVersion } from '../account/entities'
import { allow, tagList, type Seeder, type Statement } from './seeder'

interface SamplePolicy {
  name: string
  path?: string
  description: string
  age: number
  team: string
  /** Oldest first. The last is the default. */
  versions: [Statement[], ...Statement[][]]
}

const arn = (service: string, resource: string): string => `arn:aws:${service}:*:111122223333:${resource}`
const iam = (resource: string): string => `arn:aws:iam::111122223333:${resource}`
const deny = (Sid: string, Action: string[]): Statement => allow(Action, '*', { Sid, Effect: 'Deny' })

function bucketAccess(name: string, objectActions: string[], prefix = ''): Statement[] {
  const bucket = `arn:aws:s3:::example-corp-${name}`
  return [allow('s3:ListBucket', bucket), allow(objectActions, `${bucket}/${prefix}*`)]
}

/** Versions that each add one statement to the one before. */
function growing(first: Statement, ...later: Statement[]): SamplePolicy['versions'] {
  return [[first], ...later.map((_, index) => [first, ...later.slice(0, index + 1)])]
}

const POLICIES: SamplePolicy[] = [
  {
    name: 'DeployPipeline',
    path: '/ci/',
    description: 'Ships the storefront to ECS.',
    age: 720,
    team: 'platform',
    versions: growing(
      allow(['ecs:UpdateService', 'ecs:DescribeServices'], arn('ecs', 'service/storefront/*'), { Sid: 'Deploy' }),
      allow(['ecs:RegisterTaskDefinition', 'ecr:GetAuthorizationToken'], '*', { Sid: 'Register' }),
      allow('iam:PassRole', iam('role/service-role/storefront-task'), {
        Sid: 'PassTaskRole',
        Condition: { StringEquals: { 'iam:PassedToService': 'ecs-tasks.amazonaws.com' } },
      }),
      allow(['s3:GetObject', 's3:PutObject'], 'arn:aws:s3:::example-corp-artifacts/*', { Sid: 'Artifacts' }),
      allow('cloudfront:CreateInvalidation', 'arn:aws:cloudfront::111122223333:distribution/*', { Sid: 'ClearCache' }),
    ),
  },
  {
    name: 'PushImages',
    path: '/ci/',
    description: 'Pushes container images.',
    age: 540,
    team: 'platform',
    versions: [
      [
        allow('ecr:GetAuthorizationToken', '*'),
        allow(
          [
            'ecr:BatchCheckLayerAvailability',
            'ecr:InitiateLayerUpload',
            'ecr:UploadLayerPart',
            'ecr:CompleteLayerUpload',
            'ecr:PutImage',
          ],
          arn('ecr', 'repository/*'),
        ),
      ],
    ],
  },
  {
    name: 'TerraformState',
    path: '/ci/',
    description: 'Reads, writes and locks Terraform state.',
    age: 800,
    team: 'platform',
    versions: [
      [
        ...bucketAccess('terraform', ['s3:GetObject', 's3:PutObject']),
        allow(
          ['dynamodb:GetItem', 'dynamodb:PutItem', 'dynamodb:DeleteItem'],
          arn('dynamodb', 'table/terraform-locks'),
        ),
      ],
    ],
  },
  {
    name: 'BackupWriter',
    description: 'Writes backups, and cannot delete them.',
    age: 900,
    team: 'platform',
    versions: [
      bucketAccess('backups', ['s3:*']),
      [
        ...bucketAccess('backups', ['s3:PutObject', 's3:AbortMultipartUpload']),
        deny('KeepBackups', ['s3:DeleteObject', 's3:DeleteObjectVersion']),
      ],
    ],
  },
  {
    name: 'DataLakeRead',
    path: '/data/',
    description: 'Queries the curated data with Athena.',
    age: 610,
    team: 'data',
    versions: growing(
      allow('s3:GetObject', 'arn:aws:s3:::example-corp-lake/curated/*', { Sid: 'ReadCurated' }),
      allow(
        ['athena:StartQueryExecution', 'athena:GetQueryExecution', 'athena:GetQueryResults'],
        arn('athena', 'workgroup/analysts'),
        { Sid: 'Query' },
      ),
      allow(['glue:GetDatabase*', 'glue:GetTable*', 'glue:GetPartition*'], '*', { Sid: 'Catalogue' }),
    ),
  },
  {
    name: 'DataLakeWrite',
    path: '/data/',
    description: 'Loads raw data into the lake.',
    age: 600,
    team: 'data',
    versions: [bucketAccess('lake', ['s3:GetObject', 's3:PutObject', 's3:DeleteObject'], 'raw/')],
  },
  {
    name: 'LogsRead',
    description: 'Reads application logs.',
    age: 450,
    team: 'platform',
    versions: [
      [
        ...bucketAccess('logs', ['s3:GetObject']),
        allow(
          ['logs:FilterLogEvents', 'logs:GetLogEvents', 'logs:StartQuery'],
          arn('logs', 'log-group:/example-corp/*'),
        ),
      ],
    ],
  },
  {
    name: 'OrdersService',
    description: 'The orders table and its queue.',
    age: 380,
    team: 'storefront',
    versions: growing(
      allow(
        ['dynamodb:GetItem', 'dynamodb:PutItem', 'dynamodb:UpdateItem', 'dynamodb:Query'],
        arn('dynamodb', 'table/orders'),
      ),
      allow(['sqs:SendMessage', 'sqs:ReceiveMessage', 'sqs:DeleteMessage'], arn('sqs', 'order-events')),
    ),
  },
  {
    name: 'SendMail',
    description: 'Sends mail from one address.',
    age: 830,
    team: 'storefront',
    versions: [
      [
        allow(['ses:SendEmail', 'ses:SendRawEmail'], '*', {
          Condition: { StringEquals: { 'ses:FromAddress': 'no-reply@example.com' } },
        }),
      ],
    ],
  },
  {
    name: 'ManageOwnCredentials',
    description: 'Lets people rotate their own keys and password.',
    age: 1000,
    team: 'security',
    versions: [
      [
        allow(
          ['iam:GetUser', 'iam:ChangePassword', 'iam:*AccessKey*'],
          [iam('user/${aws:username}'), iam('user/*/${aws:username}')],
        ),
      ],
    ],
  },
  {
    name: 'ProtectAuditTrail',
    description: 'Stops anyone from turning off auditing.',
    age: 700,
    team: 'security',
    versions: [
      [deny('KeepAuditing', ['cloudtrail:StopLogging', 'cloudtrail:DeleteTrail', 'guardduty:DeleteDetector'])],
    ],
  },
  {
    name: 'DeveloperSandbox',
    description: 'Day-to-day work on development resources.',
    age: 650,
    team: 'platform',
    versions: growing(
      allow(['ec2:StartInstances', 'ec2:StopInstances'], arn('ec2', 'instance/*'), {
        Sid: 'DevInstances',
        Condition: { StringEquals: { 'aws:ResourceTag/environment': 'dev' } },
      }),
      allow(['lambda:CreateFunction', 'lambda:InvokeFunction', 'iam:PassRole'], '*', { Sid: 'Prototypes' }),
    ),
  },
  {
    name: 'ContractorBoundary',
    path: '/boundaries/',
    description: 'The most that a contractor can be granted.',
    age: 420,
    team: 'security',
    versions: [
      [
        allow(['s3:*', 'logs:*', 'cloudwatch:*', 'ec2:Describe*', 'iam:GetUser', 'iam:ChangePassword'], '*'),
        deny('NoBucketPolicies', ['s3:PutBucketPolicy', 's3:DeleteBucket']),
      ],
    ],
  },
  {
    name: 'BillingReports',
    description: 'Reads cost reports from the office network.',
    age: 520,
    team: 'finance',
    versions: [
      [
        ...bucketAccess('billing', ['s3:GetObject']),
        allow(['ce:GetCostAndUsage', 'ce:GetCostForecast'], '*', {
          Condition: { IpAddress: { 'aws:SourceIp': '203.0.113.0/24' } },
        }),
      ],
    ],
  },
  {
    name: 'LegacyMigration',
    description: 'Left over from the move out of the data centre.',
    age: 1200,
    team: 'platform',
    versions: [[allow(['dms:*', 'rds:*', 's3:*'], '*')]],
  },
]

export function seedPolicies(seeder: Seeder): void {
  for (const { name, path = '/', description, age, team, versions } of POLICIES) {
    const [first, ...later] = versions
    const fields = { name, path, description, tags: tagList({ team }), createdAt: seeder.daysAgo(age) }
    const policy = addPolicy(seeder.account, fields, seeder.document(first))
    later.forEach((statements, index) => {
      addPolicyVersion(policy, seeder.document(statements), seeder.daysAgo(age / 2 ** (index + 1)))
    })
    policy.defaultVersion = policy.lastVersion
  }
}
